package ui

import (
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func TestZoomKeepsThePointUnderThePointerAndTheLevelInView(t *testing.T) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 100, Height: 50, CellSize: 16, Origin: nav.Vec{X: -800, Y: 32}})
	if err != nil {
		t.Fatal(err)
	}
	camera := Fit(grid, Box{X: 10, Y: 20, W: 800, H: 600})
	if got, want := camera.Project(Area(grid, grid.Bounds())), (Box{X: 10, Y: 120, W: 800, H: 400}); got != want {
		t.Errorf("the level is drawn at %v, want %v", got, want)
	}
	pointer := nav.Vec{X: 200, Y: 250}
	under := camera.ToWorld(pointer)
	camera.ZoomAt(grid, pointer, 1e9)
	if got := camera.ToScreen(under); got.Dist(pointer) > 1e-6 || camera.Zoom != 6 {
		t.Errorf("at zoom %v the point has moved to %v", camera.Zoom, got)
	}
	camera.Target.X = 1e6
	if camera.ZoomAt(grid, pointer, 1); camera.Target.X != 800 {
		t.Errorf("the camera looks at %v", camera.Target)
	}
}
