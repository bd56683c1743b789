package systems_test

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// board is a scene under the rules of a tile game, which checks as it runs that no agent breaks them.
type board struct {
	*scene
	agents []ecs.Entity
	trails [][]nav.Vec
}

// scent is the influence field of a board.
const scent = lure << 1

func tileRules() map[string]nav.GridConfig {
	return map[string]nav.GridConfig{
		"keep":    {},
		"four":    {FourWay: true, CellSize: 16},
		"cut":     {Corners: nav.CutCorners, PayOnEntry: true},
		"squeeze": {Corners: nav.SqueezeCorners, EqualSteps: true, CellSize: 16, Origin: xy(-70, 33)},
		"rows":    {Hex: nav.HexOddRows},
		"columns": {Hex: nav.HexEvenColumns, CellSize: 32, CellHeight: 28, HexSide: 14, Origin: xy(-70, 33), PayOnEntry: true},
	}
}

func underEachRules(t *testing.T, scene func(t *testing.T, config nav.GridConfig)) {
	for name, config := range tileRules() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scene(t, config)
		})
	}
}

func newBoard(tb testing.TB, grid *nav.Grid) *board {
	b := &board{scene: sceneOn(tb, grid, systems.Config{Workers: 1, Fields: []systems.Field{systems.DistanceField{ID: lure}, systems.InfluenceField{ID: scent, Range: 30}}})}
	tb.Cleanup(b.draw)
	return b
}

func openBoard(tb testing.TB, config nav.GridConfig, width, height int) *board {
	config.Width, config.Height = width, height
	return newBoard(tb, blankGrid(tb, config))
}

func at(x, y int) nav.Cell { return nav.Cell{X: x, Y: y} }

// fence closes the steps from the cells left of a column into it, but for some rows, and unless it is a ledge the steps back.
func (b *board) fence(column int, ledge bool, gaps ...int) {
	for y := range b.grid.Height() {
		for side := range b.grid.Sides(at(column-1, y)) {
			if side.To.X == column && !slices.Contains(gaps, y) {
				b.grid.SetFence(side.From, side.To, true)
				b.grid.SetFence(side.To, side.From, !ledge)
			}
		}
	}
}

func (b *board) agent(c nav.Cell, radius float64) ecs.Entity {
	e := give(b.scene, b.spawn(b.grid.PointFor(c, radius*b.grid.CellSize())), components.Agent{Radius: radius * b.grid.CellSize(), MaxSpeed: 5 * b.grid.CellSize()})
	b.agents, b.trails = append(b.agents, e), append(b.trails, []nav.Vec{b.where(e)})
	return e
}

func (b *board) where(e ecs.Entity) nav.Vec { return part[components.Position](b.scene, e).Vec() }

func (b *board) tick() {
	b.Helper()
	b.plugin.Update(&b.world)
	for i, e := range b.agents {
		agent, from, to := part[components.Agent](b.scene, e), b.trails[i][len(b.trails[i])-1], b.where(e)
		b.trails[i] = append(b.trails[i], to)
		if agent.State == components.OnLink || from.Dist(to) > b.grid.CellSize() && b.grid.Config().Corners == nav.SqueezeCorners {
			continue
		}
		if hit, _ := b.grid.Raycast(from, to); hit.Fence {
			b.Fatalf("agent %d crosses a fence from %v to %v", i, from, to)
		}
		if !b.grid.Fits(to, b.grid.Clearance(agent.Radius)-wallBound*b.grid.CellSize()) {
			b.Fatalf("agent %d at %v is in a wall or a fence", i, to)
		}
	}
}

// arrive runs until all agents have arrived.
func (b *board) arrive(seconds float64) {
	b.Helper()
	late := func(e ecs.Entity) bool { return part[components.Agent](b.scene, e).State != components.Arrived }
	for range int(seconds * 60) {
		if b.tick(); !slices.ContainsFunc(b.agents, late) {
			return
		}
	}
	e := b.agents[slices.IndexFunc(b.agents, late)]
	c, _ := b.grid.CellAt(b.where(e))
	b.Fatalf("after %.0f s, %v is %v at %v in cell %v", seconds, e, part[components.Agent](b.scene, e).State, b.where(e), c)
}

// draw saves the cells, fences and trails, if the -trails flag asks for that.
func (b *board) draw() {
	if *trailFolder == "" {
		return
	}
	lo, hi := b.grid.Box(b.grid.Bounds())
	scale := 600 / (hi.X - lo.X)
	img := image.NewRGBA(image.Rect(0, 0, 600, int((hi.Y-lo.Y)*scale)))
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			c, _ := b.grid.CellAt(lo.Add(xy(float64(x), float64(y)).Scale(1 / scale)))
			if img.Set(x, y, color.Gray{Y: uint8(255 - 8*((c.X+2*c.Y)%3) - 40*min(b.grid.Cost(c)-1, 1))}); b.grid.Blocked(c) {
				img.Set(x, y, color.Gray{Y: 90})
			}
		}
	}
	line := func(from, to nav.Vec, ink color.Color) {
		for k := range 60 {
			p := from.Lerp(to, float64(k)/60).Sub(lo).Scale(scale)
			img.Set(int(p.X), int(p.Y), ink)
		}
	}
	for side := range b.grid.Fences(b.grid.Bounds()) {
		if line(side.A, side.B, color.Black); !b.grid.Fence(side.To, side.From) {
			line(side.A.Lerp(side.B, 0.5), b.grid.Center(side.From).Lerp(side.A.Lerp(side.B, 0.5), 0.6), color.Black)
		}
	}
	for i, trail := range b.trails {
		for k := 1; k < len(trail); k++ {
			line(trail[k-1], trail[k], color.RGBA{R: uint8(200 - i*97%200), G: uint8(i * 57 % 150), B: uint8(i * 137 % 255), A: 255})
		}
	}
	file, err := os.Create(filepath.Join(*trailFolder, strings.ReplaceAll(b.Name(), "/", "-")+".png"))
	if err == nil {
		defer file.Close()
		err = png.Encode(file, img)
	}
	if err != nil {
		b.Error(err)
	}
}

// strew puts walls, forests, thin walls and ledges on a board.
func (b *board) strew(rng *rand.Rand, density float64) {
	g := b.grid
	for range int(density * float64(g.Width()*g.Height())) {
		c := at(rng.IntN(g.Width()), rng.IntN(g.Height()))
		sides := slices.Collect(g.Sides(c))
		switch to, kind := sides[rng.IntN(len(sides))].To, rng.IntN(6); kind {
		case 0, 1, 2:
			g.SetBlocked(c, true)
		case 3:
			g.SetCost(c, 9)
		default:
			g.SetFence(c, to, true)
			g.SetFence(to, c, kind == 4)
		}
	}
}

func TestALoneAgentGetsThereUnderAnyRules(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for seed := range uint64(10 * *variations) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				b, rng := openBoard(t, config, 22, 14), rand.New(rand.NewPCG(seed, 1))
				radius, density := []float64{0.3, 0.45, 0.15, 0.3, 0.8}[seed%5], 0.5
				if radius > 0.5 {
					if density = 0.08; b.grid.Hex() {
						radius = 0.5
					}
				}
				b.strew(rng, density)
				var route nav.Route
				for finder := nav.NewFinder(b.grid); route.Status != nav.Found || len(route.Cells) < 3; {
					route = finder.Search(nav.Query{From: at(rng.IntN(8), rng.IntN(14)), To: at(rng.IntN(22), rng.IntN(14)), Radius: radius * b.grid.CellSize()})
				}
				e := b.agent(route.Cells[0], radius)
				goal := b.grid.PointFor(route.Cells[len(route.Cells)-1], radius*b.grid.CellSize())
				if way := seed / 5 % 4; way == 3 && radius <= 0.5 {
					give(b.scene, b.spawn(goal), components.FieldSource{Fields: lure})
					give(b.scene, e, components.FieldFollower{Field: lure})
				} else {
					b.plugin.Request(e, components.PathRequest{Goal: goal, Smoothing: []components.Smoothing{components.SmoothAgents, components.SmoothNever, components.EveryCell}[way%3]})
				}
				b.arrive(1 + float64(len(route.AppendSteps(nil)))*1.6/5)
				if off := b.where(e).Dist(goal) / b.grid.CellSize(); off > 0.6 {
					t.Errorf("it stops %.2f cells from its goal", off)
				}
				for _, p := range b.trails[0] {
					if off := offCenterLines(b.grid, p); b.grid.Hex() && off > 0.1*b.grid.CellSize() {
						t.Fatalf("at %v it is %.2f from any line between centres", p, off)
					}
				}
			})
		}
	})
}

func TestAnAgentBesideItsRouteSkipsNoCornerAcrossDearGround(t *testing.T) {
	grid, start, goal := fixture.GridWith(t, nav.GridConfig{Corners: nav.CutCorners}, "......./..G9..S/.......")
	b := newBoard(t, grid)
	e := b.agent(start, 0.45)
	give(b.scene, e, components.Path{Status: nav.Found, Next: 1, Points: []nav.Vec{xy(6.5, 1.6), xy(4.5, 1.6), mid(3, 0), grid.Center(goal)}})
	b.arrive(1.5)
}

func TestAWideAgentWalksOverTheEndOfALedge(t *testing.T) {
	for _, row := range []int{0, 1} {
		b := openBoard(t, nav.GridConfig{}, 10, 2)
		b.grid.SetFence(at(5, row), at(4, row), true)
		b.plugin.Request(b.agent(at(1, 1), 0.8), components.PathRequest{Goal: xy(9, 1)})
		b.arrive(2)
	}
}

func TestAnAgentThatOverlapsTheEndOfALedgeGetsRoundIt(t *testing.T) {
	b := openBoard(t, nav.GridConfig{}, 6, 4)
	b.grid.SetFence(at(2, 1), at(3, 1), true)
	e := b.agent(at(2, 2), 0.3)
	*part[components.Position](b.scene, e) = components.Position{X: 2.95, Y: 2.2}
	for range 20 {
		agent := part[components.Agent](b.scene, e)
		agent.Manual, agent.Preferred = true, xy(3, -4)
		b.tick()
	}
	if b.where(e).X < 3.5 {
		t.Errorf("it slides up the foot of the ledge, to %v", b.where(e))
	}
}

func TestWithInertiaAFieldOnHexagonsIsNotMuchSlowerThanARoute(t *testing.T) {
	var ticks [2]int
	for byField := range ticks {
		b := fencedBoard(t, tileRules()["rows"])
		e, goal := b.agent(at(3, 4), 0.3), b.grid.Center(at(37, 8))
		if part[components.Agent](b.scene, e).MaxAccel = 6; byField == 1 {
			b.source(goal, lure)
			give(b.scene, e, components.FieldFollower{Field: lure})
		} else {
			b.plugin.Request(e, components.PathRequest{Goal: goal})
		}
		b.arrive(25)
		ticks[byField] = len(b.trails[0])
	}
	if 3*ticks[1] > 4*ticks[0] {
		t.Errorf("it takes %d ticks by a route, and %d by a field", ticks[0], ticks[1])
	}
}

func offCenterLines(grid *nav.Grid, p nav.Vec) float64 {
	c, _ := grid.CellAt(p)
	least := math.Inf(1)
	for side := range grid.Sides(c) {
		least = min(least, p.OnSegment(grid.Center(c), grid.Center(side.To)).Dist(p))
	}
	return least
}

func TestACrowdGoesThroughTheGateOfAFence(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		for _, byField := range []bool{false, true} {
			t.Run(fmt.Sprint("field ", byField), func(t *testing.T) {
				b := openBoard(t, config, 24, 14)
				b.fence(12, byField, 1, 2)
				goal := b.grid.Center(at(14, 9))
				give(b.scene, b.spawn(goal), components.FieldSource{Fields: lure})
				for i := range 24 {
					if e := b.agent(at(7+i%4, 6+i/4), 0.3); byField {
						give(b.scene, e, components.FieldFollower{Field: lure})
					} else {
						b.plugin.Request(e, components.PathRequest{Goal: goal})
					}
				}
				b.arrive(30)
				for _, e := range b.agents {
					if c, _ := b.grid.CellAt(b.where(e)); c.X < 12 || b.where(e).Dist(goal) > 5*b.grid.CellSize() {
						t.Errorf("%v has arrived in cell %v", e, c)
					}
				}
			})
		}
	})
}

func TestAFenceStopsWhoeverIsDrivenAtItAndALedgeOnlyOneWay(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 16, 12)
		b.fence(5, false)
		b.fence(10, true)
		runner, dropper, pushed := b.agent(at(7, 2), 0.3), b.agent(at(12, 6), 0.3), b.agent(at(3, 9), 0.3)
		b.plugin.Push(pushed, xy(9*b.grid.CellSize(), 0), 0.1)
		for range 120 {
			for i, e := range []ecs.Entity{runner, dropper} {
				agent := part[components.Agent](b.scene, e)
				agent.Manual, agent.Preferred = true, xy(agent.MaxSpeed*float64(1-2*i), 0)
			}
			b.tick()
		}
		for i, want := range []int{9, 5, 4} {
			if c, _ := b.grid.CellAt(b.where(b.agents[i])); c.X != want {
				t.Errorf("agent %d ends in cell %v, want column %d", i, c, want)
			}
		}
	})
}

func TestNobodyMakesRoomForOneBehindAThinWall(t *testing.T) {
	b := openBoard(t, nav.GridConfig{}, 8, 12)
	b.fence(4, false)
	idle, walker := b.agent(at(4, 5), 0.48), b.agent(at(0, 5), 0.48)
	b.plugin.Request(walker, components.PathRequest{Goal: mid(3, 5)})
	for range 120 {
		b.tick()
	}
	if b.where(idle) != mid(4, 5) || b.where(walker) != mid(3, 5) || slices.ContainsFunc(b.trails[1], func(p nav.Vec) bool { return p.Y != 5.5 }) {
		t.Errorf("the idle agent is at %v, and the walker went %v", b.where(idle), b.trails[1])
	}
}

func TestPathsFollowEditsOfFences(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 20, 12)
		e, goal := b.agent(at(1, 8), 0.3), b.grid.Center(at(18, 8))
		b.plugin.Request(e, components.PathRequest{Goal: goal})
		b.tick()
		b.fence(10, true)
		b.tick()
		b.path(e, nav.Unreachable)
		b.grid.SetFence(at(9, 2), at(10, 2), false)
		for range 60 {
			b.tick()
		}
		b.leadsTo(e, goal)
		door := give(b.scene, b.spawn(b.grid.Center(at(10, 2))), components.Obstacle{})
		b.tick()
		b.path(e, nav.Unreachable)
		b.world.RemoveEntity(door)
		b.arrive(9)
	})
}

func TestAnAgentIsRescuedOnItsOwnSideOfAFence(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b := openBoard(t, config, 12, 9)
		b.fence(6, false)
		e := b.agent(at(5, 4), 0.3)
		b.tick()
		b.grid.Cover(nav.Rect{Min: at(3, 2), Max: at(6, 7)})
		for range 5 {
			b.plugin.Update(&b.world)
		}
		if c, _ := b.grid.CellAt(b.where(e)); c.X > 5 || !b.grid.Fits(b.where(e), 0.25*b.grid.CellSize()) {
			t.Errorf("it is put at %v, in cell %v", b.where(e), c)
		}
	})
}

func TestAPathListsEveryCell(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		grid, start, goal := fixture.GridWith(t, config, "S..#..../..#.3.../.#..3.../......#G")
		b, ground := newBoard(t, grid), nav.Ground{Grid: grid}
		e := b.ask(grid.Center(start), components.PathRequest{Goal: grid.Center(goal), Radius: 0.4 * grid.CellSize(), Smoothing: components.EveryCell})
		check := func(e ecs.Entity) (cells []nav.Cell) {
			t.Helper()
			b.plan(1)
			path, total := b.path(e, nav.Found), 0.0
			for i, p := range path.Points {
				c, _ := grid.CellAt(p)
				cost, legal := ground.StepCost(append(cells, c)[max(i-1, 0)], c, 0)
				if cells, total = append(cells, c), total+cost; p != grid.Center(c) || i > 0 && !legal {
					t.Fatalf("point %d of %v is no legal step to a centre", i, path.Points)
				}
			}
			if cells[0] != start || math.Abs(total-path.Cost) > 1e-6 || len(path.Links) > 0 {
				t.Fatalf("the steps %v cost %v, and the path %+v", cells, total, path)
			}
			return cells
		}
		if cells := check(e); cells[len(cells)-1] != goal {
			t.Errorf("%v does not end at the goal", cells)
		}
		near := b.ask(grid.Center(start), components.PathRequest{Goal: grid.Center(at(5, 1)), Within: 1.2 * grid.CellSize(), Smoothing: components.EveryCell})
		if cells := check(near); cells[len(cells)-1] == at(5, 1) || grid.Center(cells[len(cells)-1]).Dist(grid.Center(at(5, 1))) > 1.2*grid.CellSize() {
			t.Errorf("%v does not end beside the goal", cells)
		}
		house := give(b.scene, b.spawn(grid.Center(at(6, 0))), components.Obstacle{})
		if cells := check(b.ask(grid.Center(start), components.PathRequest{Target: house, Smoothing: components.EveryCell})); grid.Distance(cells[len(cells)-1], at(6, 0)) != 1 {
			t.Errorf("%v does not end beside the house", cells)
		}
	})
}

func TestAPathOfCellsIsReplannedWhenAWallTakesItsCorner(t *testing.T) {
	b := openBoard(t, nav.GridConfig{}, 4, 4)
	e := b.ask(mid(0, 0), components.PathRequest{Goal: mid(3, 3), Smoothing: components.EveryCell})
	b.plan(1)
	b.grid.SetBlocked(at(2, 1), true)
	if b.plan(1); len(b.path(e, nav.Found).Points) != 5 {
		t.Errorf("the path is %v", b.path(e, nav.Found).Points)
	}
}

func TestAnAgentSlipsBetweenTwoWallsAtItsOwnPace(t *testing.T) {
	grid, start, goal := fixture.GridWith(t, nav.GridConfig{Corners: nav.SqueezeCorners}, "S.#./.#../#..G")
	b := newBoard(t, grid)
	e, aboard := b.agent(start, 0.3), 0
	b.plugin.Request(e, components.PathRequest{Goal: grid.Center(goal)})
	for range 120 {
		if b.tick(); part[components.Agent](b.scene, e).State == components.OnLink {
			aboard++
		}
	}
	if want := math.Sqrt2 / 5 * 60; b.where(e) != grid.Center(goal) || math.Abs(float64(aboard)-want) > 2 {
		t.Errorf("it is at %v after %d ticks between the walls, want %.0f", b.where(e), aboard, want)
	}
}

func TestAnAgentWiderThanAHexagonIsRefused(t *testing.T) {
	b := openBoard(t, nav.GridConfig{Hex: nav.HexOddRows}, 9, 9)
	e := give(b.scene, b.spawn(b.grid.Center(at(3, 3))), components.Agent{Radius: 0.6, MaxSpeed: 1})
	b.plugin.Request(e, components.PathRequest{Goal: b.grid.Center(at(6, 6))})
	b.tick()
	b.path(e, nav.Invalid)
}

func TestASaveUnderAnyRulesCarriesOnAlike(t *testing.T) {
	underEachRules(t, func(t *testing.T, config nav.GridConfig) {
		b, rng := openBoard(t, config, 22, 14), rand.New(rand.NewPCG(5, 5))
		b.strew(rng, 0.3)
		give(b.scene, b.spawn(freeSpot(b.grid, rng)), components.FieldSource{Fields: lure})
		for i := range 12 {
			c, _ := b.grid.CellAt(freeSpot(b.grid, rng))
			if e := b.agent(c, 0.3); i%3 == 0 {
				give(b.scene, e, components.FieldFollower{Field: lure})
			} else {
				b.plugin.Request(e, components.PathRequest{Goal: freeSpot(b.grid, rng), Smoothing: components.EveryCell * components.Smoothing(i%2)})
			}
		}
		for range 40 {
			b.tick()
		}
		b.plugin.Resync()
		data, err := archeserde.Serialize(&b.world)
		if err != nil {
			t.Fatal(err)
		}
		loaded := openBoard(t, nav.GridConfig{}, 22, 14)
		if err := archeserde.Deserialize(data, &loaded.world); err != nil {
			t.Fatal(err)
		}
		for range 200 {
			b.tick()
			loaded.plugin.Update(&loaded.world)
		}
		for _, e := range b.agents {
			if loaded.where(e) != b.where(e) || loaded.grid.Config() != b.grid.Config() {
				t.Fatalf("%v is at %v, and at %v after a load, on a grid of %+v", e, b.where(e), loaded.where(e), loaded.grid.Config())
			}
		}
	})
}
