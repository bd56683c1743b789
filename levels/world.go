package levels

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

var errTooManyMaps = fmt.Errorf("past the limit of %d maps", scene.MaxMaps)

// Map is one Tiled map or LDtk level of a world.
type Map struct {
	// Name is an LDtk level's, or that of a Tiled map's file as the world gives it, without the extension.
	Name string
	// Area is its cells. On a staggered map it is the box round them.
	Area nav.Rect
	// Origin is the world point at which the map's own (0, 0) lies: add it to a
	// position that the map gives when it is loaded alone.
	Origin nav.Vec
}

// readSites reads the one map that the options name, or else a world. If whole is false, a world has to be asked for.
func (b *builder) readSites(all []scene.Site, whole bool) error {
	sites, single, err := b.chooseSites(all, whole)
	if err != nil {
		return err
	}
	if b.world = !single; len(sites) > scene.MaxMaps {
		return b.tooLarge(errTooManyMaps, len(sites), sites[0].Name)
	}
	for i, site := range sites {
		s, err := site.Read()
		if errors.Is(err, fs.ErrNotExist) && len(sites) > 1 {
			return fmt.Errorf("%w; %s in Options.Maps or navtool's -map leaves it out", err, source.Quote("!"+site.Name))
		}
		if err != nil {
			return err
		}
		if b.maps = append(b.maps, &editorMap{Scene: s, inWorld: b.world}); b.world {
			s.Name = site.Name
		}
		if i == 0 && len(sites) > 1 {
			err = b.checkDeclaredSize(sites)
		}
		if b.world || b.opts.InWorld {
			err = cmp.Or(err, b.moveTo(s, site.Corner))
		}
		if err != nil {
			return err
		}
	}
	if b.world {
		b.arrange(sites)
	}
	return nil
}

func (b *builder) tooLarge(cause error, maps int, example string) error {
	return fmt.Errorf("the world of %d maps is too large: %w; pick a part with Options.Maps or navtool's -map, "+
		"by names such as %s or patterns such as \"cave*\", or close its gaps with SideBySide", maps, cause, source.Quote(example))
}

// moveTo puts the corner of a map's picture at a pixel of the world's. The first map's projection is the world's.
func (b *builder) moveTo(s *scene.Scene, corner nav.Vec) error {
	first := b.maps[0].Scene
	own, world := s.Projection.ToScreen(), first.Projection.ToScreen()
	tiles, firstTiles := s.Lattice, first.Lattice
	if own.X != world.X || own.Y != world.Y || tiles.Tiling != firstTiles.Tiling ||
		tiles.Tiling != scene.Squares && (tiles.Tile != firstTiles.Tile || tiles.Stagger.Columns != firstTiles.Stagger.Columns) {
		return fmt.Errorf("the maps %s and %s differ in orientation or in the shape of their tiles, so no grid holds both: pick a part with Options.Maps",
			source.Quote(first.Name), source.Quote(s.Name))
	}
	s.Move(first.Projection.FromScreen().Direction(corner.Add(own.Offset).Sub(world.Offset)))
	return nil
}

// checkDeclaredSize refuses a world that is too large by its own account, when only its first map has been read.
func (b *builder) checkDeclaredSize(sites []scene.Site) error {
	first := b.maps[0].Scene
	lattice := coarsest(first)
	named := slices.DeleteFunc(slices.Clone(b.opts.namedRules()), func(r Rule) bool { return r.Layer == "" })
	if !slices.ContainsFunc(b.opts.namedRules(), Rule.blocks) {
		named = append(named, collisionRules(first)...)
	}
	for _, layer := range layersSeen(first, named) {
		if layer.Kind != scene.Objects && layer.Lattice.Tile.X < lattice.Tile.X {
			lattice = layer.Lattice
		}
	}
	upright := lattice.Upright(first.Projection)
	toPlane := first.Projection.FromScreen().Then(upright.FromWorld)
	plots := make([]scene.Plot, len(sites))
	for i, site := range sites {
		// However a map is drawn, it reaches about to the middles of the sides of its picture.
		box := scene.Box(site.Corner, site.Size).Then(toPlane)
		lo, hi := scene.Bounds([]nav.Vec{
			box.Apply(nav.Vec{X: 0.5}), box.Apply(nav.Vec{Y: 0.5}), box.Apply(nav.Vec{X: 0.5, Y: 1}), box.Apply(nav.Vec{X: 1, Y: 0.5}),
		})
		plots[i] = scene.Plot{Lo: lo, Hi: hi, Anchor: lo, World: site.World, Depth: site.Depth}
	}
	size := scene.Arrange(plots, upright.Pitch, b.opts.SideBySide).Size.Scale(float64(cmp.Or(b.opts.Subdivide, 1)))
	width, height := math.Floor(size.X/upright.Pitch.X), math.Floor(size.Y/upright.Pitch.Y)
	if !(max(width, height) <= nav.MaxSide && width*height <= nav.MaxCells) {
		cause := fmt.Errorf("size %.0f×%.0f is past the limit of %d cells a side and %d in all", width, height, nav.MaxSide, nav.MaxCells)
		return b.tooLarge(cause, len(sites), sites[0].Name)
	}
	return nil
}

// arrange moves floors, and with SideBySide all maps that do not touch, next to each other.
func (b *builder) arrange(sites []scene.Site) {
	projection := b.maps[0].Projection
	plane := b.maps[0].Lattice.Upright(projection)
	plots := make([]scene.Plot, len(sites))
	var step nav.Vec
	for i, m := range b.maps {
		pitch, area := m.Extent.Upright(projection).Pitch, m.Extent.Area
		tiles := scene.Box(plane.FromWorld.Apply(m.Extent.Origin), pitch)
		plots[i] = scene.Plot{
			Lo:     tiles.Apply(nav.Vec{X: float64(area.Min.X), Y: float64(area.Min.Y)}),
			Hi:     tiles.Apply(nav.Vec{X: float64(area.Max.X), Y: float64(area.Max.Y)}),
			Anchor: plane.FromWorld.Apply(m.Extent.Corner(nav.Cell{})), World: sites[i].World, Depth: sites[i].Depth,
		}
		_, step = scene.Bounds([]nav.Vec{step, coarsest(m.Scene).Upright(projection).Pitch})
	}
	if b.maps[0].Lattice.Tiling != scene.Squares {
		step = step.Scale(4) // Shifts repeat after two tiles, and stick out by one at either side.
	}
	layout := scene.Arrange(plots, step, b.opts.SideBySide)
	var moved []string
	for i, m := range b.maps {
		if layout.Shifts[i] != (nav.Vec{}) {
			m.Move(plane.ToWorld.Direction(layout.Shifts[i]))
			moved = append(moved, m.Name)
		}
	}
	if len(moved) > 0 && !b.opts.SideBySide {
		b.Warn("taken for other floors, and laid beside the rest: %s", source.List(moved))
	}
	for _, pair := range layout.Overlaps {
		b.Warn("the maps %s and %s overlap, and there the walls of both block", source.Quote(b.maps[pair[0]].Name), source.Quote(b.maps[pair[1]].Name))
	}
}
