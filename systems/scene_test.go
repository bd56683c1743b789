package systems_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// scene is a world with a plugin, and the points marked S and G on its map.
type scene struct {
	testing.TB
	world       ecs.World
	grid        *nav.Grid
	plugin      *systems.Plugin
	start, goal nav.Vec
}

func newScene(tb testing.TB, rows string, config systems.Config) *scene {
	tb.Helper()
	grid, start, goal := fixture.Grid(tb, rows)
	s := sceneOn(tb, grid, config)
	s.start, s.goal = grid.Center(start), grid.Center(goal)
	return s
}

func sceneOn(tb testing.TB, grid *nav.Grid, config systems.Config) *scene {
	s := &scene{TB: tb, world: ecs.NewWorld(), grid: grid, plugin: systems.New(grid, config)}
	s.plugin.Initialize(&s.world)
	tb.Cleanup(func() { s.plugin.Finalize(&s.world) })
	return s
}

func blankGrid(tb testing.TB, config nav.GridConfig) *nav.Grid {
	tb.Helper()
	grid, err := nav.NewGrid(config)
	if err != nil {
		tb.Fatal(err)
	}
	return grid
}

// scatteredGrid returns a square map strewn with short walls.
func scatteredGrid(tb testing.TB, side int, rng *rand.Rand) *nav.Grid {
	return scatter(blankGrid(tb, nav.GridConfig{Width: side, Height: side}), rng)
}

func scatter(grid *nav.Grid, rng *rand.Rand) *nav.Grid {
	side := grid.Width()
	for range side * side / 40 {
		c, size := nav.Cell{X: rng.IntN(side), Y: rng.IntN(side)}, nav.Cell{X: 1, Y: 1 + rng.IntN(8)}
		if rng.IntN(2) == 0 {
			size.X, size.Y = size.Y, size.X
		}
		grid.SetBlockedRect(nav.Rect{Min: c, Max: nav.Cell{X: c.X + size.X, Y: c.Y + size.Y}}.Intersect(grid.Bounds()), true)
	}
	return grid
}

func freeSpot(grid *nav.Grid, rng *rand.Rand) nav.Vec {
	for {
		if c := (nav.Cell{X: rng.IntN(grid.Width()), Y: rng.IntN(grid.Height())}); !grid.Blocked(c) {
			return grid.Center(c)
		}
	}
}

// mid returns the centre of a cell of a grid with the default geometry.
func mid(x, y int) nav.Vec { return nav.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5} }

func give[T any](s *scene, e ecs.Entity, component T) ecs.Entity {
	mapper := generic.NewMap1[T](&s.world)
	mapper.Assign(e, &component)
	return e
}

// part returns an entity's component, or nil.
func part[T any](s *scene, e ecs.Entity) *T {
	return (*T)(s.world.Get(e, ecs.ComponentID[T](&s.world)))
}

func (s *scene) spawn(at nav.Vec) ecs.Entity {
	return give(s, s.world.NewEntity(), components.Position(at))
}

func (s *scene) ask(at nav.Vec, request components.PathRequest) ecs.Entity {
	return give(s, s.spawn(at), request)
}

func (s *scene) move(e ecs.Entity, to nav.Vec) {
	*part[components.Position](s, e) = components.Position(to)
}

// plan runs ticks in which nobody moves.
func (s *scene) plan(ticks int) {
	for range ticks {
		s.plugin.Grids.Update(&s.world)
		s.plugin.Fields.Update(&s.world)
		s.plugin.Nav.Update(&s.world)
	}
}

func (s *scene) answered(e ecs.Entity) bool { return part[components.PathRequest](s, e) == nil }

// path returns an entity's Path, which must have the status.
func (s *scene) path(e ecs.Entity, status nav.Status) *components.Path {
	s.Helper()
	path := part[components.Path](s, e)
	if path == nil {
		s.Fatalf("%v has no Path", e)
	}
	if path.Status != status {
		s.Fatalf("%v has status %v, want %v", e, path.Status, status)
	}
	if !path.Walkable() && status != nav.Pending && (len(path.Points) > 0 || path.Cost != 0) {
		s.Fatalf("a path that is %v has points %v and cost %v", status, path.Points, path.Cost)
	}
	return path
}

// leadsTo checks that an entity has a route clear of walls that ends at a point.
func (s *scene) leadsTo(e ecs.Entity, end nav.Vec) *components.Path {
	s.Helper()
	path := s.path(e, nav.Found)
	if lastPoint(path) != end {
		s.Fatalf("the path %v does not end at %v", path.Points, end)
	}
	s.checkClear(path)
	return path
}

func (s *scene) checkClear(path *components.Path) {
	s.Helper()
	grid := s.plugin.Grid(path.Request.Kind)
	for i := 1; i < len(path.Points); i++ {
		if _, link := path.LinkTo(i); !link && !grid.LineOfSight(path.Points[i-1], path.Points[i], path.Request.Radius) {
			s.Fatalf("the path %v meets a wall before point %d", path.Points, i)
		}
	}
}

func lastPoint(path *components.Path) nav.Vec { return path.Points[len(path.Points)-1] }

// closest returns the least distance between a path and a point.
func closest(path *components.Path, to nav.Vec) float64 {
	least := math.Inf(1)
	for i := 1; i < len(path.Points); i++ {
		least = min(least, to.Dist(to.OnSegment(path.Points[i-1], path.Points[i])))
	}
	return least
}
