// Package overlay draws what the navigation systems see and do on top of an Ebiten game.
//
// Make an [Overlay] with [New], and call [Overlay.Draw] last in the game's Draw:
//
//	g.overlay.Draw(screen, &g.world, g.camera)
//
// By task:
//   - Choose what is shown: [Overlay.Layers] and [Layer].
//   - Look at a field or a flee map: [Overlay.Field] with the layers [Heat] and [Arrows].
//   - See what a search expands: [Overlay.Trace] with the layer [Search].
//   - Pick out a few entities of a crowd: [Overlay.Only].
//
// Drawing changes nothing in the simulation.
package overlay

import (
	"image"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// Overlay draws a plugin's grids, fields, paths and agents. Its fields may change between frames.
type Overlay struct {
	// Layers is what to show. With none, Draw costs nothing.
	Layers Layer
	// Kind chooses the grid whose cells are shown.
	Kind components.Kind
	// Field is the one that Heat and Arrows show. Zero means the first that was declared.
	Field components.FieldID
	// Flee shows the field's flee map instead, while it has one.
	Flee bool
	// Only, if set, chooses the entities whose paths, discs and velocities are shown.
	Only func(ecs.Entity) bool
	// MaxPaths bounds the paths drawn, as thousands hide each other and are slow to fill. Of more,
	// an even sample is shown and the panel says so. New sets it to 1000, and zero means no limit.
	MaxPaths int
	// Panel is the gap between the panel of text and the top left of the screen, in pixels.
	// A negative X counts from the right, and a negative Y from the bottom.
	Panel image.Point

	entities entities
	search   search
	traced   bool // the game has chosen the search
	frame    frame
	screen   screen
}

// New returns an overlay that shows the [Default] layers of a plugin.
func New(plugin *systems.Plugin) *Overlay {
	if plugin == nil {
		panic("overlay: the plugin is nil; make one with systems.New")
	}
	return &Overlay{Layers: Default, MaxPaths: 1000, entities: entities{plugin: plugin}}
}

// Trace chooses the search that the layer [Search] shows. The overlay runs it at the next Draw and
// again after each edit of the grid. Until Trace is called, that layer shows a search between the
// ends of the first Path that [Overlay.Only] allows.
func (o *Overlay) Trace(query nav.Query) {
	o.traced = true
	o.search.ask(query)
}

// Draw draws on dst. The camera takes world units to pixels of dst, and may rotate or skew; the zero
// GeoM suits a world that is measured in pixels. The world is the one that the plugin runs on.
func (o *Overlay) Draw(dst *ebiten.Image, world *ecs.World, camera ebiten.GeoM) {
	o.screen.image = dst
	o.render(&o.screen, dst.Bounds(), world, camera)
}

// frame is the drawing under way, and the memory that the next one reuses.
type frame struct {
	canvas
	raster  raster
	terrain terrain
	panel   panel
	values  []float64 // of a field, by raster pixel
	marked  []bool    // jump points, by cell in view

	grid       *nav.Grid
	view       nav.Rect // the cells on the screen
	cellPixels float64  // the size of one there
}

func (o *Overlay) render(t target, bounds image.Rectangle, world *ecs.World, camera ebiten.GeoM) {
	if o.Layers == 0 {
		return
	}
	plugin, f := o.entities.plugin, &o.frame
	if plugin == nil {
		panic("overlay: this Overlay has no plugin; make it with overlay.New")
	}
	o.entities.world, o.entities.only = world, o.Only
	f.begin(t, bounds, camera)
	f.panel.clear()
	if o.Layers.has(Timings) {
		f.panel.noteTimings(plugin.Stats())
	}
	if f.seesWorld() {
		if grid := plugin.Grid(o.Kind); grid != nil {
			f.grid, f.view, f.cellPixels = grid, f.cellsInView(grid), grid.CellSize()*f.zoom
			o.drawCells()
		} else {
			f.panel.note("no grid for this Kind")
		}
		o.drawEntities()
	}
	f.panel.draw(&f.canvas, nav.Vec{X: float64(o.Panel.X), Y: float64(o.Panel.Y)})
	f.flush()
}

func (o *Overlay) drawCells() {
	f, field := &o.frame, o.chosenField()
	layers := o.Layers
	if field == nil {
		layers &^= Heat | Arrows
	}
	if tabled := Search | JumpPoints | JumpDistances; layers.has(tabled) && o.entities.plugin.Stats().Backlog.Grids > 0 && !f.grid.Baked(0) {
		f.panel.note("the grid is being baked") // and reading its tables would finish that at once
		layers &^= tabled
	}
	if layers.has(Search) && !o.refreshSearch() {
		layers &^= Search
	}
	if layers.has(Walls | Costs | Heat | Search) {
		o.fillCells(layers, field)
	}
	if layers.has(Walls) {
		f.drawFences()
	}
	if layers.has(Costs) {
		f.drawCostNumbers()
	}
	if layers.has(Search) {
		f.drawSearch(&o.search)
	}
	if layers.has(Arrows) {
		f.drawArrows(field)
	}
	if layers.has(JumpPoints) {
		f.drawJumpPoints()
	}
	if layers.has(JumpDistances) {
		f.drawJumpDistances()
	}
	if layers.has(Links) {
		f.drawLinks()
	}
}

func (o *Overlay) fillCells(layers Layer, field shownField) {
	f := &o.frame
	f.raster.begin(f.view)
	if layers.has(Walls | Costs) {
		f.layTerrain(layers)
	}
	if layers.has(Heat) {
		f.paintHeat(field)
	}
	if layers.has(Search) {
		f.paintExpanded(&o.search)
	}
	if f.grid.Hex() && f.cellPixels >= hexagonsFrom && f.raster.stride == 1 {
		f.drawHexagons()
	} else {
		f.raster.draw(&f.canvas, f.grid)
	}
}

// chosenField returns the field to show, or nil with a note that says why there is none.
func (o *Overlay) chosenField() shownField {
	if !o.Layers.has(Heat | Arrows) {
		return nil
	}
	field, grid := findField(o.entities.plugin.Fields, o.Field, o.Flee)
	switch {
	case field == nil:
		o.frame.panel.note("no such field is declared")
	case grid != o.frame.grid:
		o.frame.panel.note("the field is of another Kind")
		return nil
	}
	return field
}

// refreshSearch brings the search up to date, and reports false if there is none to show.
func (o *Overlay) refreshSearch() bool {
	grid, found := o.frame.grid, o.traced
	if !found {
		each(&o.entities, func(_ ecs.Entity, path *components.Path) {
			if !found && len(path.Points) > 0 && path.Request.Kind == o.Kind {
				found = true
				o.search.askFor(path, grid)
			}
		})
	}
	if found {
		o.search.refresh(grid)
	}
	return found
}
