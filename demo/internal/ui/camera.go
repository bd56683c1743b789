package ui

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/nav"
)

// Camera shows a part of a grid's world in a box on the screen.
type Camera struct {
	View   Box     // on the screen
	Target nav.Vec // the point of the world in the middle of View
	Zoom   float64 // pixels to a world unit
}

// Fit returns a camera that shows the whole of a grid.
func Fit(grid *nav.Grid, view Box) Camera {
	world := Area(grid, grid.Bounds())
	return Camera{view, world.Center(), min(max(view.W, 1)/world.W, max(view.H, 1)/world.H)}
}

// ToScreen returns where a point of the world is drawn.
func (c *Camera) ToScreen(p nav.Vec) nav.Vec {
	return p.Sub(c.Target).Scale(c.Zoom).Add(c.View.Center())
}

// ToWorld returns the point of the world that is drawn at p.
func (c *Camera) ToWorld(p nav.Vec) nav.Vec {
	return p.Sub(c.View.Center()).Scale(1 / c.Zoom).Add(c.Target)
}

// Project returns where a box of the world is drawn.
func (c *Camera) Project(b Box) Box { return Between(c.ToScreen(b.At(0, 0)), c.ToScreen(b.At(1, 1))) }

// Visible returns the part of the world that is in view.
func (c *Camera) Visible() Box {
	return Between(c.ToWorld(c.View.At(0, 0)), c.ToWorld(c.View.At(1, 1)))
}

// Steer pans and zooms by the mouse and the keys.
func (c *Camera) Steer(grid *nav.Grid, p *Pointer) {
	const panSpeed, wheelStep, keyStep = 14, 1.2, 1.04
	pan := nav.Vec{
		X: held(ebiten.KeyD, ebiten.KeyArrowRight) - held(ebiten.KeyA, ebiten.KeyArrowLeft),
		Y: held(ebiten.KeyS, ebiten.KeyArrowDown) - held(ebiten.KeyW, ebiten.KeyArrowUp),
	}.Scale(panSpeed)
	if p.Panning {
		pan = pan.Sub(p.Moved)
	}
	c.Target = c.Target.Add(pan.Scale(1 / c.Zoom))
	c.ZoomAt(grid, p.At, math.Pow(wheelStep, min(max(p.Wheel, -2), 2)))
	c.ZoomAt(grid, c.View.Center(), math.Pow(keyStep, held(ebiten.KeyE, ebiten.KeyPageUp)-held(ebiten.KeyQ, ebiten.KeyPageDown)))
}

// ZoomAt zooms by a factor round a point of the screen, within limits that keep a grid in view.
func (c *Camera) ZoomAt(grid *nav.Grid, at nav.Vec, factor float64) {
	const largestCell = 96 // pixels
	nearest, anchor := largestCell/grid.CellSize(), c.ToWorld(at)
	c.Zoom = min(max(c.Zoom*factor, min(Fit(grid, c.View).Zoom, nearest)/2), nearest)
	if factor != 1 {
		c.Target = c.Target.Add(anchor.Sub(c.ToWorld(at)))
	}
	world := Area(grid, grid.Bounds())
	c.Target = nav.Vec{X: min(max(c.Target.X, world.X), world.Right()), Y: min(max(c.Target.Y, world.Y), world.Bottom())}
}

// held returns 1 while either key is down, and otherwise 0.
func held(key, other ebiten.Key) float64 {
	if ebiten.IsKeyPressed(key) || ebiten.IsKeyPressed(other) {
		return 1
	}
	return 0
}
