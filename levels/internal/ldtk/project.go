// Package ldtk reads the projects and level files of the LDtk editor.
package ldtk

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// Project is a file's levels and the definitions that they share.
type Project struct {
	Levels []scene.Site

	files       *source.Files
	limits      *source.Limits
	name        string
	definitions definitions
}

// Open reads the project in text, which came from the file called name.
// A level's own file passes for a project of one level.
func Open(files *source.Files, name, text string) (*Project, error) {
	p := &Project{files: files, name: name, limits: &source.Limits{
		Elements: 1 << 22, NumberLists: []string{"intGridCsv", "px", "src", "d"}, CustomValue: "__value",
		ObjectLists: []string{"levels", "layerInstances", "entityInstances", "fieldInstances"},
	}}
	file, err := source.Decode[projectFile](text, p.limits)
	if err != nil {
		return nil, err
	}
	worlds := append([]worldFile{{WorldLayout: file.WorldLayout, Levels: file.Levels}}, file.Worlds...)
	var absent error
	if file.Layers != nil {
		worlds = []worldFile{{Levels: []levelFile{file.levelFile}}}
		file, absent = p.owner()
	}
	for _, world := range worlds {
		if err := p.add(world, len(file.Worlds) > 1); err != nil {
			return nil, err
		}
	}
	if len(p.Levels) == 0 {
		return nil, errors.New("the LDtk project has no levels")
	}
	p.definitions, err = define(file)
	p.definitions.absent = absent
	return p, err
}

// owner returns the project that a level's own file belongs to, or an empty one and the reason.
// The editor keeps the levels of "game.ldtk" in the folder "game"; only the project has the names of values.
func (p *Project) owner() (*projectFile, error) {
	folder := p.files.Folder(p.name)
	name := folder + ".ldtk"
	text, err := p.files.ReadReferenced(name)
	if errors.Is(err, fs.ErrNotExist) {
		if other, otherErr := p.files.ReadReferenced(folder + ".json"); otherErr == nil {
			name, text, err = folder+".json", other, nil
		}
	}
	var file *projectFile
	if err == nil {
		file, err = source.Decode[projectFile](text, p.limits)
	}
	switch {
	case err == nil:
		return file, nil
	case folder == ".":
		err = fmt.Errorf("the level's project, which lies outside its folder: %w", err)
	default:
		err = fmt.Errorf("the level's project %s: %w", source.QuotePath(name), err)
	}
	return &projectFile{}, p.files.Skip(err)
}

// add lists a world's levels. If there are several worlds, their names come before those of their levels.
func (p *Project) add(world worldFile, several bool) error {
	var next nav.Vec // Linear layouts store no positions: their levels stand in a row.
	for i := range world.Levels {
		file := &world.Levels[i]
		if err := scene.CheckNames(world.Identifier, file.Identifier, file.IID); err != nil {
			return err
		}
		full := path.Join(world.Identifier, file.Identifier)
		site := scene.Site{
			Name: file.Identifier, Aliases: []string{file.Identifier, full, file.IID},
			Corner: next, Size: nav.Vec{X: file.Width, Y: file.Height}, World: world.Identifier, Depth: file.Depth,
		}
		if several {
			site.Name = full
		}
		name := site.Name
		site.Read = func() (*scene.Scene, error) { return p.read(name, file) }
		switch world.WorldLayout {
		case "LinearHorizontal":
			next.X += file.Width
		case "LinearVertical":
			next.Y += file.Height
		default:
			site.Corner = nav.Vec{X: file.WorldX, Y: file.WorldY}
		}
		p.Levels = append(p.Levels, site)
	}
	return nil
}

func (p *Project) read(name string, file *levelFile) (*scene.Scene, error) {
	r := reader{definitions: p.definitions, files: p.files, scene: &scene.Scene{Name: file.Identifier, SharedKeys: true}}
	place := "level " + source.Quote(name)
	if file.Layers == nil && file.External != "" {
		external := source.Resolve(p.name, file.External)
		place += " in " + source.QuotePath(external)
		text, err := p.files.ReadReferenced(external)
		if err == nil {
			file, err = source.Decode[levelFile](text, p.limits)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", place, err)
		}
	}
	if len(file.Layers) == 0 {
		return nil, fmt.Errorf("%s: the level has no layers", place)
	}
	for _, layer := range slices.Backward(file.Layers) {
		if err := r.readLayer(&layer); err != nil {
			return nil, fmt.Errorf("%s: layer %s: %w", place, source.Quote(layer.Identifier), err)
		}
	}
	r.scene.Lattice, r.scene.Extent = r.scene.Layers[0].Lattice, r.scene.Layers[0].Lattice
	if file.Width > 0 && file.Height > 0 {
		r.scene.Extent = scene.Lattice{Tile: nav.Vec{X: file.Width, Y: file.Height}, Area: nav.Rect{Max: nav.Cell{X: 1, Y: 1}}}
	}
	return r.scene, nil
}
