package systems_test

import (
	"flag"
	"fmt"
	"hash/crc32"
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

	"github.com/mlange-42/arche/ecs"
	"github.com/mlange-42/arche/generic"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

var trailFolder = flag.String("trails", "", "draw the agents' trails in each crowd scene to PNG files in this folder")

var variations = flag.Int("variations", 2, "how often to run each crowd scene again, turned and with other agents")

// The bounds that hold in every tick of every scene.
const (
	wallBound    = 0.02 // cells
	overlapBound = 0.10 // of the summed radii
)

// arena is a world of agents that checks the bounds as it runs. Its methods take and return
// lengths in cells, whatever the grid's cell size and origin, and however the scene is turned.
type arena struct {
	tb     testing.TB
	world  ecs.World
	grid   *nav.Grid
	plugin *systems.Plugin
	rng    *rand.Rand
	cell   float64
	origin nav.Vec
	size   nav.Vec // before turning
	turn   int
	ticks  int

	agents    []ecs.Entity
	goals     map[ecs.Entity]nav.Vec
	trails    [][]nav.Vec
	mayPile   bool // agents may overlap
	solid     bool // all kinds collide
	positions generic.Map[components.Position]
	walkers   generic.Map[components.Agent]
	paths     generic.Map[components.Path]
	obstacles generic.Map[components.Obstacle]
}

// setting is what varies between the runs of one scene.
type setting struct {
	cell          float64
	seed          uint64
	radius, speed float64 // in cells
	fourWay       bool
	turn          int     // bit 0 mirrors x, bit 1 mirrors y, and bit 2 then swaps them
	more          float64 // the share by which crowds are larger than stated
	varied        bool
	config        systems.Config
}

// eachSetting runs a scene with several cell sizes, seeds and agents, and in its variations.
func eachSetting(t *testing.T, scene func(t *testing.T, s setting)) {
	runSettings(t, scene,
		setting{cell: 1, seed: 1, radius: 0.3, speed: 4},
		setting{cell: 16, seed: 2, radius: 0.4, speed: 3},
		setting{cell: 32, seed: 3, radius: 0.25, speed: 6})
}

// asStated runs a scene with the given radius at cell sizes 1 and 16, and in its variations.
func asStated(t *testing.T, radius float64, scene func(t *testing.T, s setting)) {
	runSettings(t, scene, setting{cell: 1, seed: 1, radius: radius, speed: 4}, setting{cell: 16, seed: 1, radius: radius, speed: 4})
}

// runSettings adds variations of the first setting that are mirrored or turned, with other radii,
// speeds and counts. They are seeded by the test's name.
func runSettings(t *testing.T, scene func(t *testing.T, s setting), settings ...setting) {
	rng := rand.New(rand.NewPCG(uint64(crc32.ChecksumIEEE([]byte(t.Name()))), 0))
	for i := range *variations {
		settings = append(settings, setting{
			cell: float64(1 + 15*(i%2)), seed: uint64(4 + i), turn: 1 + rng.IntN(7), varied: true, more: float64(rng.IntN(11)-5) / 20,
			radius: math.Round(100*min(settings[0].radius*(0.8+0.5*rng.Float64()), 0.45)) / 100, speed: float64(6+rng.IntN(7)) / 2,
		})
	}
	if testing.Short() {
		settings = settings[:1]
	}
	for i, s := range settings {
		t.Run(fmt.Sprintf("%d cell %v radius %v speed %v turn %d", i, s.cell, s.radius, s.speed, s.turn), func(t *testing.T) {
			t.Parallel()
			scene(t, s)
		})
	}
}

// count returns how many agents stand for a stated number.
func (s setting) count(n int) int { return n + int(float64(n)*s.more) }

// atCellSizes runs a scene with the usual agents, in a world measured in cells and in one measured in pixels.
func atCellSizes(t *testing.T, scene func(t *testing.T, s setting)) {
	for _, cell := range []float64{1, 16} {
		t.Run(fmt.Sprint("cell ", cell), func(t *testing.T) { scene(t, setting{cell: cell, seed: 1, radius: 0.3, speed: 4}) })
	}
}

// newArena returns an open arena. Workers default to one, as scenes are small.
func newArena(tb testing.TB, s setting, width, height int) *arena {
	tb.Helper()
	a := &arena{tb: tb, world: ecs.NewWorld(), rng: rand.New(rand.NewPCG(s.seed, 0)), cell: s.cell}
	a.origin = nav.Vec{X: -7, Y: 3}.Scale(s.cell - 1)
	a.size, a.turn = xy(float64(width), float64(height)), s.turn
	if s.turn&4 != 0 {
		width, height = height, width
	}
	grid, err := nav.NewGrid(nav.GridConfig{Width: width, Height: height, CellSize: s.cell, Origin: a.origin, FourWay: s.fourWay})
	if err != nil {
		tb.Fatal(err)
	}
	s.config.Workers = max(s.config.Workers, 1)
	for _, set := range s.config.Crowd.Collide {
		s.config.Grids, a.solid = map[components.Kind]*nav.Grid{}, true
		for kind := components.Kind(1); set.Has(kind); kind++ {
			s.config.Grids[kind] = grid
		}
	}
	a.grid, a.plugin, a.goals = grid, systems.New(grid, s.config), map[ecs.Entity]nav.Vec{}
	a.plugin.Initialize(&a.world)
	a.positions = generic.NewMap[components.Position](&a.world)
	a.walkers = generic.NewMap[components.Agent](&a.world)
	a.paths = generic.NewMap[components.Path](&a.world)
	a.obstacles = generic.NewMap[components.Obstacle](&a.world)
	tb.Cleanup(func() {
		a.draw()
		a.plugin.Finalize(&a.world)
	})
	return a
}

// drawnArena returns an arena with walls at the '#' of rows that are split by '/'.
func drawnArena(tb testing.TB, s setting, picture string) *arena {
	tb.Helper()
	rows := strings.Split(picture, "/")
	a := newArena(tb, s, len(rows[0]), len(rows))
	for y, row := range rows {
		for x, c := range row {
			a.block(x, y, 1, 1, c == '#')
		}
	}
	return a
}

func xy(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func (a *arena) mirror(p nav.Vec) nav.Vec {
	if a.turn&1 != 0 {
		p.X = a.size.X - p.X
	}
	if a.turn&2 != 0 {
		p.Y = a.size.Y - p.Y
	}
	return p
}

func (a *arena) swap(p nav.Vec) nav.Vec {
	if a.turn&4 != 0 {
		return xy(p.Y, p.X)
	}
	return p
}

func (a *arena) toWorld(p nav.Vec) nav.Vec { return a.swap(a.mirror(p)).Scale(a.cell).Add(a.origin) }
func (a *arena) toScene(p nav.Vec) nav.Vec {
	return a.mirror(a.swap(p.Sub(a.origin).Scale(1 / a.cell)))
}

// velocity returns an agent's, in cells a second.
func (a *arena) velocity(e ecs.Entity) nav.Vec {
	return a.mirror(a.swap(a.agent(e).Velocity.Scale(1 / a.cell))).Sub(a.mirror(nav.Vec{}))
}

// steer sets the input of a Manual agent, in cells a second.
func (a *arena) steer(e ecs.Entity, v nav.Vec) {
	a.agent(e).Preferred = a.toWorld(v).Sub(a.toWorld(nav.Vec{}))
}

func (a *arena) cellAt(x, y int) nav.Cell {
	c, _ := a.grid.CellAt(a.toWorld(mid(x, y)))
	return c
}

func (a *arena) area(x, y, width, height int) nav.Rect {
	from, to := a.cellAt(x, y), a.cellAt(x+width-1, y+height-1)
	return nav.Rect{Min: nav.Cell{X: min(from.X, to.X), Y: min(from.Y, to.Y)}, Max: nav.Cell{X: max(from.X, to.X) + 1, Y: max(from.Y, to.Y) + 1}}
}

func (a *arena) link(fromX, fromY, toX, toY int, twoWay bool) {
	a.tb.Helper()
	if err := a.grid.AddLink(nav.Link{From: a.cellAt(fromX, fromY), To: a.cellAt(toX, toY), Cost: 2, TwoWay: twoWay, Tag: 7}); err != nil {
		a.tb.Fatal(err)
	}
}

func (a *arena) wall(x, y, width, height int) { a.block(x, y, width, height, true) }
func (a *arena) open(x, y, width, height int) { a.block(x, y, width, height, false) }

func (a *arena) block(x, y, width, height int, blocked bool) {
	a.grid.SetBlockedRect(a.area(x, y, width, height), blocked)
}

func (a *arena) add(at nav.Vec, radius, speed float64) ecs.Entity {
	builder := generic.NewMap2[components.Position, components.Agent](&a.world)
	position := components.Position(a.toWorld(at))
	e := builder.NewWith(&position, &components.Agent{Radius: radius * a.cell, MaxSpeed: speed * a.cell})
	a.agents, a.trails = append(a.agents, e), append(a.trails, nil)
	return e
}

func (a *arena) obstacle(at nav.Vec, width, height float64) ecs.Entity {
	builder := generic.NewMap2[components.Position, components.Obstacle](&a.world)
	position := components.Position(a.toWorld(at))
	size := a.swap(xy(width, height)).Scale(a.cell)
	return builder.NewWith(&position, &components.Obstacle{Width: size.X, Height: size.Y})
}

func (a *arena) remove(e ecs.Entity) {
	if i := slices.Index(a.agents, e); i >= 0 {
		a.agents, a.trails = slices.Delete(a.agents, i, i+1), slices.Delete(a.trails, i, i+1)
	}
	delete(a.goals, e)
	a.world.RemoveEntity(e)
}

// squad adds n agents in rows of the given length, one cell apart.
func (a *arena) squad(s setting, n, row int, corner nav.Vec) (squad []ecs.Entity) {
	for i := range n {
		squad = append(squad, a.add(corner.Add(xy(float64(i%row), float64(i/row))), s.radius, s.speed))
	}
	return squad
}

func (a *arena) send(e ecs.Entity, goal nav.Vec) ecs.Entity {
	a.goals[e] = goal
	a.plugin.Request(e, components.PathRequest{Goal: a.toWorld(goal)})
	return e
}

func (a *arena) walker(s setting, from, to nav.Vec) ecs.Entity {
	return a.send(a.add(from, s.radius, s.speed), to)
}

// spots returns n random places in a box where discs fit and do not touch.
func (a *arena) spots(n int, radius float64, lo, hi nav.Vec) (spots []nav.Vec) {
	a.tb.Helper()
	for tries := 0; len(spots) < n; tries++ {
		if tries > 2000*n {
			a.tb.Fatalf("%d agents do not fit between %v and %v", n, lo, hi)
		}
		p := xy(lo.X+float64(a.rng.Float64()*(hi.X-lo.X)), lo.Y+float64(a.rng.Float64()*(hi.Y-lo.Y)))
		free := a.grid.Fits(a.toWorld(p), radius*a.cell)
		for _, q := range spots {
			free = free && p.Dist(q) > 2.1*radius
		}
		if free {
			spots = append(spots, p)
		}
	}
	return spots
}

// stream sends n agents from random places in one box to random places in another.
func (a *arena) stream(s setting, n int, fromLo, fromHi, toLo, toHi nav.Vec) {
	goals := a.spots(n, s.radius, toLo, toHi)
	for i, from := range a.spots(n, s.radius, fromLo, fromHi) {
		a.walker(s, from, goals[i])
	}
}

func (a *arena) agent(e ecs.Entity) *components.Agent { return a.walkers.Get(e) }
func (a *arena) put(e ecs.Entity, at nav.Vec) {
	*a.positions.Get(e) = components.Position(a.toWorld(at))
}
func (a *arena) seconds() float64 { return float64(a.ticks) / 60 }

func (a *arena) at(e ecs.Entity) nav.Vec {
	return a.toScene(a.positions.Get(e).Vec())
}

// tick runs one tick and checks that nobody is in a wall or another agent, or has left the axes.
func (a *arena) tick() {
	a.tb.Helper()
	a.plugin.Update(&a.world)
	a.ticks++
	type disc struct {
		at     nav.Vec
		radius float64
		kind   components.Kind
	}
	discs := make([]disc, 0, len(a.agents))
	for i, e := range a.agents {
		agent := a.agent(e)
		d := disc{a.at(e), agent.Radius / a.cell, agent.Kind}
		if *trailFolder != "" {
			a.trails[i] = append(a.trails[i], d.at)
		}
		if !a.obstacles.Has(e) && !a.plugin.Grid(d.kind).Fits(a.toWorld(d.at), (d.radius-wallBound)*a.cell) {
			a.tb.Fatalf("tick %d: agent %d at %v is in a wall", a.ticks, i, d.at)
		}
		if a.grid.FourWay() && agent.Velocity.X != 0 && agent.Velocity.Y != 0 {
			a.tb.Fatalf("tick %d: agent %d moves off the axes by %v", a.ticks, i, agent.Velocity)
		}
		for j := 0; j < i && !a.mayPile; j++ {
			gap, least := d.at.Sub(discs[j].at), (1-overlapBound)*(d.radius+discs[j].radius)
			if gap.Dot(gap) < least*least && (d.kind == discs[j].kind || a.solid) {
				a.tb.Fatalf("tick %d: agents %d and %d overlap at %v, %.3f apart", a.ticks, j, i, d.at, gap.Len())
			}
		}
		discs = append(discs, d)
	}
}

func (a *arena) runFor(seconds float64) {
	a.tb.Helper()
	for range int(seconds * 60) {
		a.tick()
	}
}

// until runs until a condition holds, and reports whether it came to within the time.
func (a *arena) until(seconds float64, done func() bool) bool {
	a.tb.Helper()
	for range int(seconds * 60) {
		if a.tick(); done() {
			return true
		}
	}
	return false
}

// late returns the agents with a goal that have not arrived.
func (a *arena) late() (late []ecs.Entity) {
	for _, e := range a.agents {
		if _, sent := a.goals[e]; sent && a.agent(e).State != components.Arrived {
			late = append(late, e)
		}
	}
	return late
}

// arrive fails unless every agent with a goal arrives within the time, and at most that far from it.
func (a *arena) arrive(seconds, within float64, eachTick ...func()) {
	a.tb.Helper()
	done := a.until(seconds, func() bool {
		for _, check := range eachTick {
			check()
		}
		for _, e := range a.plugin.Following.Arrivals() {
			if off := a.at(e).Dist(a.goals[e]); off > within {
				a.tb.Errorf("an agent reports arrival %.2f cells from %v", off, a.goals[e])
			}
		}
		return len(a.late()) == 0
	})
	if !done {
		late := a.late()
		a.tb.Fatalf("%d of %d have not arrived after %.0f s; one is %v at %v, bound for %v",
			len(late), len(a.goals), seconds, a.agent(late[0]).State, a.at(late[0]), a.goals[late[0]])
	}
	a.tb.Logf("all arrived after %.1f s of %.1f", a.seconds(), seconds)
}

// standStill fails unless all agents come to a dead stop within the time, and stay so.
func (a *arena) standStill(seconds float64) {
	a.tb.Helper()
	a.runFor(seconds)
	for range 60 {
		a.tick()
		for i, e := range a.agents {
			if v := a.agent(e).Velocity; v != (nav.Vec{}) {
				a.tb.Fatalf("tick %d: agent %d at %v still moves by %v", a.ticks, i, a.at(e), v)
			}
		}
	}
}

// draw saves the walls, the trails and the agents, if the -trails flag asks for that.
func (a *arena) draw() {
	if *trailFolder == "" {
		return
	}
	scale := max(2, 900/int(max(a.size.X, a.size.Y)))
	img := image.NewRGBA(image.Rect(0, 0, int(a.size.X)*scale, int(a.size.Y)*scale))
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			if img.Set(x, y, color.White); a.grid.Blocked(a.cellAt(x/scale, y/scale)) {
				img.Set(x, y, color.Gray{Y: 90})
			} else if a.grid.Cost(a.cellAt(x/scale, y/scale)) > 1 {
				img.Set(x, y, color.Gray{Y: 220})
			}
		}
	}
	for i, trail := range a.trails {
		ink := color.RGBA{R: uint8(110 + i*97%130), G: uint8(110 + i*57%110), B: uint8(240 - i*37%130), A: 255}
		dot := func(p nav.Vec) { img.Set(int(p.X*float64(scale)), int(p.Y*float64(scale)), ink) }
		for k := 1; k < len(trail); k++ {
			for part := range 4 {
				dot(trail[k-1].Lerp(trail[k], float64(part)/4))
			}
		}
	}
	for i, trail := range a.trails {
		dot := func(p nav.Vec) { img.Set(int(p.X*float64(scale)), int(p.Y*float64(scale)), color.Black) }
		for k := 0; k < 200 && len(trail) > 0; k++ {
			sin, cos := math.Sincos(float64(k) * math.Pi / 100)
			dot(trail[len(trail)-1].Add(xy(cos, sin).Scale(a.agent(a.agents[i]).Radius / a.cell)))
		}
	}
	file, err := os.Create(filepath.Join(*trailFolder, strings.ReplaceAll(a.tb.Name(), "/", "-")+".png"))
	if err != nil {
		a.tb.Fatal(err)
	}
	defer file.Close()
	if err := png.Encode(file, img); err != nil {
		a.tb.Error(err)
	}
}
