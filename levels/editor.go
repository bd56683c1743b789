package levels

import (
	"errors"
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/ldtk"
	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/levels/internal/tiled"
	"github.com/archenav/arche-nav/nav"
)

// builder makes one level of an editor's maps.
type builder struct {
	*source.Warnings
	opts  Options
	maps  []*editorMap
	world bool // The maps are those of a world, even if there is only one.
}

// editorMap is a Tiled map or an LDtk level, and what the rules make of it.
type editorMap struct {
	*scene.Scene
	rules   []Rule // The caller's, after those that Options.Layer or a guess stands for.
	layers  []*matchedLayer
	area    nav.Rect // Its cells in the grid.
	inWorld bool
}

// readEditor reads a Tiled map or world, or an LDtk project.
func (f file) readEditor(kind format, text string, opts Options) (*Level, error) {
	if len(opts.Legend) > 0 {
		return nil, errors.New("a legend does not apply to Tiled and LDtk levels: use rules")
	}
	b := &builder{Warnings: &f.files.Warnings, opts: opts}
	if err := b.read(f, kind, text); err != nil {
		return nil, err
	}
	level, err := b.build()
	if skipped := b.Skipped(); err != nil && skipped != nil && !errors.Is(err, skipped) {
		err = fmt.Errorf("%w; besides, %w", err, skipped)
	}
	return level, err
}

func (b *builder) read(f file, kind format, text string) error {
	if kind == formatLDtk {
		project, err := ldtk.Open(f.files, f.name, text)
		if err != nil {
			return err
		}
		return b.readSites(project.Levels, b.opts.InWorld && len(project.Levels) > 1)
	}
	library, err := tiled.Open(f.files, f.name, b.opts.Project)
	if err != nil {
		return err
	}
	defer library.Close()
	if kind == formatWorld {
		sites, err := library.World(f.name, text)
		if err != nil {
			return err
		}
		return b.readSites(sites, true)
	}
	s, err := library.Read(f.name, text)
	b.maps = []*editorMap{{Scene: s}}
	return err
}

// build applies the rules to the maps.
func (b *builder) build() (*Level, error) {
	guessed, err := b.chooseRules()
	if err != nil {
		return nil, err
	}
	var matcher matcher
	for _, m := range b.maps {
		if err := matcher.matchMap(m); err != nil {
			return nil, err
		}
	}
	grid, err := b.gridLattice()
	if err != nil {
		return nil, err
	}
	painted, err := b.paint(grid)
	if err == nil && !painted.walled {
		err = b.checkNoWalls(guessed)
	}
	if err != nil {
		return nil, err
	}
	first := b.maps[0]
	level := &Level{Name: first.Name, Layers: b.layers(), isometric: first.Projection.Isometric, shear: first.Projection.Shear}
	if level.Grid, err = painted.grid(gridConfig(grid, b.opts)); err != nil {
		return nil, err
	}
	if b.world {
		level.Name = ""
		for _, m := range b.maps {
			level.Maps = append(level.Maps, Map{Name: m.Name, Area: m.area, Origin: m.Origin})
		}
	}
	b.addObjects(level)
	if err := b.addLinks(level); err != nil {
		return nil, err
	}
	b.warnOfIdleRules()
	level.Warnings = b.All()
	return level, nil
}

// name returns the map's name if it is one of a world, and otherwise "".
func (m *editorMap) name() string {
	if m.inWorld {
		return m.Name
	}
	return ""
}

// place names a layer for a message.
func (m *editorMap) place(layer *scene.Layer) string {
	if m.inWorld {
		return fmt.Sprintf("map %s: layer %s", source.Quote(m.Name), source.Quote(layer.Path))
	}
	return "layer " + source.Quote(layer.Path)
}

// layers lists the layers of all maps. In a world, those of one name and kind are one.
func (b *builder) layers() []Layer {
	var layers []Layer
	index := map[Layer]int{}
	for _, m := range b.maps {
		for _, layer := range m.layers {
			key := Layer{Name: layer.Path, Kind: string(layer.Kind), Class: layer.Class}
			i, known := index[key]
			if !known || !b.world {
				i, index[key], layers = len(layers), len(layers), append(layers, key)
			}
			layers[i].Items += layer.items
			layers[i].Used = layers[i].Used || layer.used()
		}
	}
	return layers
}

// checkNoWalls refuses a level with no wall, unless that is plainly what the rules ask for.
func (b *builder) checkNoWalls(guessed []string) error {
	choice, rules := b.noLayer(""), b.opts.Rules
	var fault string
	switch {
	case len(guessed) > 0:
		return fmt.Errorf("the layer %s blocks nothing, so %w", source.Quote(guessed[0]), choice)
	case slices.ContainsFunc(rules, func(r Rule) bool { return r.blocks() && r.selective() }):
		fault = "block"
	case b.opts.Layer == "" && !slices.ContainsFunc(rules, Rule.blocks) && !slices.ContainsFunc(b.layers(), func(l Layer) bool { return l.Used }):
		fault = "pick"
	default:
		return nil
	}
	return fmt.Errorf("the rules %s nothing, which suggests a wrong name or ID; the layers are: %s", fault, source.List(choice.Choices))
}

func (b *builder) warnOfIdleRules() {
	picked := make([]bool, len(b.opts.Rules))
	for _, m := range b.maps {
		for _, layer := range m.layers {
			for i, follows := range layer.follows[len(m.rules)-len(picked):] {
				picked[i] = picked[i] || follows
			}
		}
	}
	for i := range picked {
		if !picked[i] {
			b.Warn("rule %d applies to nothing", i+1)
		}
	}
}
