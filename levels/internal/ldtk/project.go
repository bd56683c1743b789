// Package ldtk reads the projects and level files of the LDtk editor.
package ldtk

import (
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

func limits() source.Limits {
	return source.Limits{Elements: 1 << 22, NumberLists: []string{"intGridCsv", "px", "src", "d"}}
}

// Project is a file's levels and the definitions that they share.
type Project struct {
	Levels []Level

	files       *source.Files
	name        string
	definitions definitions
}

// Level is a level that has not been read yet.
type Level struct {
	world  string
	corner nav.Vec // In its world.
	file   *levelFile
}

// Path returns the level's name, after its world's if the project has several.
func (l Level) Path() string { return path.Join(l.world, l.file.Identifier) }

// Is reports whether name is the level's name, path or IID.
func (l Level) Is(name string) bool {
	name = source.Fold(name)
	return name == source.Fold(l.file.Identifier) || name == source.Fold(l.Path()) || name == source.Fold(l.file.IID)
}

// Open reads the project in text, which came from the file called name.
// A level's own file passes for a project of one level.
func Open(files *source.Files, name, text string) (*Project, error) {
	file, err := source.Decode[projectFile](text, limits())
	if err != nil {
		return nil, err
	}
	p := &Project{files: files, name: name}
	worlds := append([]worldFile{{WorldLayout: file.WorldLayout, Levels: file.Levels}}, file.Worlds...)
	if file.Layers != nil {
		worlds, file = []worldFile{{Levels: []levelFile{file.levelFile}}}, p.owner()
	}
	for _, world := range worlds {
		if len(file.Worlds) == 1 {
			world.Identifier = ""
		}
		if err := p.add(world); err != nil {
			return nil, err
		}
	}
	if len(p.Levels) == 0 {
		return nil, errors.New("the LDtk project has no levels")
	}
	p.definitions, err = define(file)
	return p, err
}

// owner returns the project that a level's own file belongs to, or an empty one.
// The editor keeps the levels of "game.ldtk" in the folder "game"; only the project has the names of values.
func (p *Project) owner() *projectFile {
	if text, err := p.files.ReadReferenced(path.Dir(p.name) + ".ldtk"); err == nil {
		if file, err := source.Decode[projectFile](text, limits()); err == nil {
			return file
		}
	}
	return &projectFile{}
}

func (p *Project) add(world worldFile) error {
	var next nav.Vec // Linear layouts store no positions: their levels stand in a row.
	for i := range world.Levels {
		file := &world.Levels[i]
		if err := scene.CheckNames(world.Identifier, file.Identifier); err != nil {
			return err
		}
		level := Level{world: world.Identifier, corner: next, file: file}
		switch world.WorldLayout {
		case "LinearHorizontal":
			next.X += file.Width
		case "LinearVertical":
			next.Y += file.Height
		default:
			level.corner = nav.Vec{X: file.WorldX, Y: file.WorldY}
		}
		p.Levels = append(p.Levels, level)
	}
	return nil
}

// Read reads one of the project's levels, with its corner at (0, 0) or where it lies in its world.
func (p *Project) Read(level Level, inWorld bool) (*scene.Scene, error) {
	if !inWorld {
		level.corner = nav.Vec{}
	}
	place := "level " + source.Quote(level.Path())
	file := level.file
	if file.Layers == nil && file.External != "" {
		name := source.Resolve(p.name, file.External)
		place += " in " + name
		text, err := p.files.ReadReferenced(name)
		if err == nil {
			file, err = source.Decode[levelFile](text, limits())
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", place, err)
		}
	}
	if len(file.Layers) == 0 {
		return nil, fmt.Errorf("%s: the level has no layers", place)
	}
	r := reader{definitions: p.definitions, scene: &scene.Scene{Name: level.file.Identifier}, corner: level.corner}
	for _, layer := range slices.Backward(file.Layers) {
		if err := r.readLayer(&layer); err != nil {
			return nil, fmt.Errorf("%s: layer %s: %w", place, source.Quote(layer.Identifier), err)
		}
	}
	r.scene.Lattice = r.scene.Layers[0].Lattice
	return r.scene, nil
}
