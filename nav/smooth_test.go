package nav_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

// clearance is the distance from p to the nearest wall or thin wall within three cells, by looking at each.
func clearance(g *nav.Grid, p nav.Vec) float64 {
	own, _ := g.CellAt(p)
	least := math.Inf(1)
	for i := range 49 {
		c := cell(own.X+i%7-3, own.Y+i/7-3)
		if g.Blocked(c) && !g.Hex() {
			lo, hi := g.Corner(c), g.Corner(cell(c.X+1, c.Y+1))
			least = min(least, p.Dist(vec(min(max(p.X, lo.X), hi.X), min(max(p.Y, lo.Y), hi.Y))))
		} else if g.Blocked(c) || g.Fenced(rect(c.X, c.Y, c.X+1, c.Y+1)) {
			for side := range g.Sides(c) {
				if g.Blocked(c) || thinWall(g, c, side.To) {
					least = min(least, p.OnSegment(side.A, side.B).Dist(p))
				}
			}
		}
	}
	if g.Blocked(own) {
		return 0
	}
	return least
}

// climbs reports whether a line crosses a fence in a closed direction, by trying each.
func climbs(g *nav.Grid, a, b nav.Vec) bool {
	for side := range g.Fences(g.Bounds()) {
		along, way := side.B.Sub(side.A), b.Sub(a)
		if along.Cross(a.Sub(side.A)) > 1e-9 && along.Cross(b.Sub(side.A)) < -1e-9 && way.Cross(side.A.Sub(a))*way.Cross(side.B.Sub(a)) < -1e-9 {
			return true
		}
	}
	return false
}

func lineClearance(g *nav.Grid, a, b nav.Vec) float64 {
	least, samples := math.Inf(1), 1+int(a.Dist(b)/g.CellSize()*12)
	for i := range samples + 1 {
		least = min(least, clearance(g, a.Lerp(b, float64(i)/float64(samples))))
	}
	return least
}

// walkingCost samples the cost of the cells along a line that has no link.
func walkingCost(g *nav.Grid, points []nav.Vec) (cost float64) {
	const samples = 2000
	for i := 1; i < len(points); i++ {
		for k := range samples {
			c, _ := g.CellAt(points[i-1].Lerp(points[i], (float64(k)+0.5)/samples))
			cost += float64(g.Cost(c)) * points[i-1].Dist(points[i]) / samples
		}
	}
	return cost
}

func scaledWorld(tb testing.TB, seed uint64) world {
	tb.Helper()
	rng := rand.New(rand.NewPCG(seed, 3))
	config := nav.GridConfig{Width: 8 + rng.IntN(70), Height: 8 + rng.IntN(24), FourWay: rng.IntN(6) == 0}
	if seed%2 == 1 {
		config.CellSize, config.CellHeight, config.Origin = 16, []float64{16, 16, 24}[rng.IntN(3)], vec(-200, -37.5)
	}
	return seededWorld(tb, seed, rng, config)
}

func TestLinesStayClearAndCostNoMore(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(1200) {
		w := scaledWorld(t, seed)
		finder := nav.NewFinder(w.Grid)
		for range 8 {
			size, radius := w.size()
			from, to := w.point(), w.point()
			start, _ := w.CellFor(from, radius)
			goal, _ := w.CellFor(to, radius)
			route := finder.Search(nav.Query{From: start, To: goal, Radius: radius, Partial: true})
			plain, smooth := finder.AppendLine(nav.Line{}, from, to), finder.AppendSmoothLine(nav.Line{}, from, to)
			for _, line := range []nav.Line{plain, smooth} {
				if err := checkLine(w, route, line, radius); err != nil {
					t.Fatalf("seed %d, radius %v, %v to %v: %v\n%v\n%v%v", seed, radius, from, to, err, route, line, w)
				}
			}
			if c := w.Config(); len(route.Links) == 0 && size%2 == 1 && c.CellSize == c.CellHeight && !w.Hex() {
				if before, after := walkingCost(w.Grid, plain.Points), walkingCost(w.Grid, smooth.Points); after > before*1.01 {
					t.Fatalf("seed %d: smoothing %v to %v raises the cost from %v to %v%v", seed, plain, smooth, before, after, w)
				}
			}
		}
	}
}

func checkLine(w world, route nav.Route, line nav.Line, radius float64) error {
	if len(line.Links) != len(route.Links) || (len(line.Points) == 0) != (len(route.Cells) == 0) {
		return fmt.Errorf("the line does not match the route")
	}
	for i := 0; i+1 < len(line.Points); i++ {
		a, b := line.Points[i], line.Points[i+1]
		if k := slices.Index(line.Links, i); k >= 0 {
			if a != w.PointFor(route.Cells[route.Links[k]], radius) || b != w.PointFor(route.Cells[route.Links[k]+1], radius) {
				return fmt.Errorf("link %d has the wrong ends", k)
			}
		} else if slices.Contains(line.Squeezes, i) {
			if w.Config().Corners != nav.SqueezeCorners || w.LineOfSight(a, b, radius) {
				return fmt.Errorf("%v to %v is no squeeze", a, b)
			}
		} else if climbs(w.Grid, a, b) {
			return fmt.Errorf("%v to %v crosses a fence", a, b)
		} else if !w.LineOfSight(a, b, radius) {
			return fmt.Errorf("%v to %v is not in sight, and may come too near a ledge", a, b)
		} else if gap := lineClearance(w.Grid, a, b); gap < w.Clearance(radius)-2e-6*w.CellSize() {
			return fmt.Errorf("%v to %v passes %v from a wall", a, b, gap)
		} else if w.FourWay() && a.X != b.X && a.Y != b.Y {
			return fmt.Errorf("%v to %v leaves the axes", a, b)
		}
	}
	return nil
}

func smoothLine(g *nav.Grid, q nav.Query) []nav.Vec {
	finder := nav.NewFinder(g)
	finder.Search(q)
	return finder.AppendSmoothLine(nav.Line{}, g.Center(q.From), g.Center(q.To)).Points
}

func TestSmoothLineIsTaut(t *testing.T) {
	for name, scene := range map[string]struct {
		drawing string
		want    []nav.Vec
	}{
		"open ground": {"S......../........./........G", []nav.Vec{vec(0.5, 0.5), vec(8.5, 2.5)}},
		"round a pillar": {
			"............/............/.....##...../S....##....G/.....##...../.....##.....",
			[]nav.Vec{vec(0.5, 3.5), vec(4.55, 1.55), vec(7.45, 1.55), vec(11.5, 3.5)},
		},
		"past a corner that the cells miss": {
			"S......###/.......###/.......###/........../........../.........G",
			[]nav.Vec{vec(0.5, 0.5), vec(6.55, 3.45), vec(9.5, 5.5)},
		},
	} {
		grid, start, goal := fixture.Grid(t, scene.drawing)
		got := smoothLine(grid, nav.Query{From: start, To: goal, Radius: 0.4})
		if walkingCost(grid, got) > walkingCost(grid, scene.want)+1e-6 || len(got) > len(scene.want) {
			t.Errorf("%s: got %v, want nothing longer than %v", name, got, scene.want)
		}
		for i := range got[1:] {
			if lineClearance(grid, got[i], got[i+1]) <= 0.4 {
				t.Errorf("%s: the disc touches a wall after %v", name, got[i])
			}
		}
	}
}

func TestSmoothLineKeepsToRoadsAndOutOfDanger(t *testing.T) {
	road, start, goal := fixture.Grid(t, "S9999999G/.9999999./.9999999./.........")
	if got := walkingCost(road, smoothLine(road, nav.Query{From: start, To: goal, Radius: 0.3})); got > 13 {
		t.Errorf("the line leaves the road: it costs %v", got)
	}
	open, _, _ := fixture.Grid(t, "........./........./........./.........")
	danger := samplerFunc(func(c nav.Cell) float64 { return float64(road.Cost(c) - 1) })
	if got := walkingCost(road, smoothLine(open, nav.Query{From: start, To: goal, Penalty: danger})); got > 13 {
		t.Errorf("the line crosses the danger: it costs %v", got)
	}
}

func TestLinesAppendAndKeepTheirExactEnds(t *testing.T) {
	grid, start, goal := fixture.Grid(t, "S.#../..#.G")
	if err := grid.AddLink(nav.Link{From: cell(1, 0), To: cell(3, 0), Cost: 1}); err != nil {
		t.Fatal(err)
	}
	finder := nav.NewFinder(grid)
	finder.Find(start, goal)
	line := finder.AppendSmoothLine(nav.Line{Points: []nav.Vec{vec(9, 9)}}, vec(0.1, 0.3), vec(4.99, 1.2))
	want := []nav.Vec{vec(9, 9), vec(0.1, 0.3), vec(1.5, 0.5), vec(3.5, 0.5), vec(4.99, 1.2)}
	if !slices.Equal(line.Points, want) || !slices.Equal(line.Links, []int{1}) {
		t.Errorf("got %v", line)
	}
}
