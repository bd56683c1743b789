package plan

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/fields"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// desk is a planner that serves one search a tick, for clients that all stand at the S of a map.
type desk struct {
	*Planner
	grid        *nav.Grid
	start, goal nav.Vec
	clients     []Client
	standing    []Blocker
	shifted     map[nav.Rect]nav.Vec
}

func newDesk(t *testing.T, drawing string) *desk {
	grid, start, goal := fixture.Grid(t, drawing)
	d := &desk{grid: grid, start: grid.Center(start), goal: grid.Center(goal)}
	workers := pool.New(1)
	d.Planner = New(Config{Grids: body.Grids{grid}, Fields: fields.NewSet(workers, 1), Routes: new(RouteMemory), Pool: workers, Tables: budget.NewTables(body.Grids{grid}), Budget: 1, Second: 60}, d)
	return d
}

func (d *desk) Place(ecs.Entity) (obstacle.Place, bool)        { return obstacle.PointAt(d.start), true }
func (d *desk) Footprint(ecs.Entity, components.Kind) nav.Rect { return nav.Rect{} }
func (d *desk) Group(ecs.Entity) components.Group              { return 0 }
func (d *desk) Standing(dst []Blocker) []Blocker               { return append(dst, d.standing...) }

func (d *desk) Busy() Busy                    { return Idle }
func (d *desk) Await() int                    { return d.Budget }
func (d *desk) Shifted() map[nav.Rect]nav.Vec { return d.shifted }

func (d *desk) add(request *components.PathRequest) {
	d.clients = append(d.clients, Client{
		Entity: fixture.Entity(1 + len(d.clients)), Request: request, Agent: &components.Agent{MaxSpeed: 1}, Placed: true,
	})
}

func (d *desk) step() *Report {
	d.Begin()
	report := d.Update(d.clients, nil)
	for _, answer := range report.Answers {
		path := *answer.Path
		c := &d.clients[answer.Entity.ID()-1]
		c.Request, c.Path = nil, &path
	}
	return report
}

func TestRequestsAndBypassesShareOneQueue(t *testing.T) {
	d := newDesk(t, "S...G/.###./.....")
	d.standing = []Blocker{{Agent: &components.Agent{}, At: nav.Vec{X: 2.5, Y: 0.5}}}
	d.add(nil)
	d.add(&components.PathRequest{Goal: d.goal, Priority: 1})
	d.add(&components.PathRequest{Goal: d.goal, Priority: -1})
	d.Bypasses.SetUsers([]ecs.Entity{d.clients[0].Entity})
	bypass := d.Bypasses.Of(d.clients[0].Entity)
	bypass.Request.Goal, bypass.Replan = d.goal, components.ReplanAround
	for tick := range 3 {
		if report := d.step(); report.Waiting != 2-tick || d.clients[1].Path == nil || bypass.Walkable() != (tick > 0) {
			t.Fatalf("tick %d: %+v, and the bypass is %v", tick, report, bypass.Status)
		}
	}
	if len(bypass.Points) < 4 || len(d.clients[2].Path.Points) != 2 {
		t.Errorf("the bypass is %v and the route %v", bypass.Points, d.clients[2].Path.Points)
	}
}

func TestARestoredPlannerSeesTheEditsThatWereUnread(t *testing.T) {
	d := newDesk(t, "S...G/.....")
	d.add(&components.PathRequest{Goal: d.goal})
	d.step()
	d.grid.SetBlocked(nav.Cell{X: 2}, true)
	state := d.State()
	d.Planner = New(d.Config, d)
	d.Restore(state, func(ecs.Entity) bool { return true })
	if report := d.step(); report.Replanned != 1 || len(d.clients[0].Path.Points) < 3 {
		t.Errorf("%+v, with route %v", report, d.clients[0].Path.Points)
	}
}

func TestAPathBendsRoundAPassingObstacleAndIsOtherwiseReplanned(t *testing.T) {
	row := strings.Repeat(".", 60)
	for _, passing := range []bool{true, false} {
		d := newDesk(t, "."+row+"./S"+row+"G/."+row+".")
		d.add(&components.PathRequest{Goal: d.goal})
		d.step()
		cart := nav.Rect{Min: nav.Cell{X: 30, Y: 1}, Max: nav.Cell{X: 32, Y: 3}}
		if d.grid.Cover(cart); passing {
			d.shifted = map[nav.Rect]nav.Vec{cart: {}}
		}
		d.step()
		path := d.clients[0].Path
		if keepsItsLine := path.Points[1].Y == d.start.Y; path.Status != nav.Found || keepsItsLine != passing || path.Points[len(path.Points)-1] != d.goal {
			t.Errorf("passing %v: %v %v", passing, path.Status, path.Points)
		}
	}
}

func TestABendJoinsItsPathBeyondASecondObstacle(t *testing.T) {
	row := strings.Repeat(".", 60)
	d := newDesk(t, "."+row+"./S"+row+"G/."+row+".")
	d.add(&components.PathRequest{Goal: d.goal})
	d.step()
	d.shifted = map[nav.Rect]nav.Vec{}
	for _, x := range []int{30, 35} {
		cart := nav.Rect{Min: nav.Cell{X: x, Y: 1}, Max: nav.Cell{X: x + 2, Y: 3}}
		d.grid.Cover(cart)
		d.shifted[cart] = nav.Vec{}
	}
	d.grid.Bake()
	d.step()
	if path := d.clients[0].Path; path.Status != nav.Found || path.Points[1].Y != d.start.Y {
		t.Errorf("it has not kept its line: %v %v", path.Status, path.Points)
	}
}

func TestTheIndexOfClosuresMissesNone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	point := func() nav.Vec { return nav.Vec{X: float64(rng.IntN(120) - 10), Y: float64(rng.IntN(120) - 10)} }
	var c closures
	for _, count := range []int{1, 64, 150} {
		c.clear()
		for range count {
			at := point()
			c.add(closure{box: box{at, at}.grown(0.6)})
		}
		c.index(box{hi: nav.Vec{X: 100, Y: 100}})
		for range 500 {
			from := point()
			to := from.Lerp(point(), 0.25)
			near := func(within float64) bool {
				return slices.ContainsFunc(c.all, func(area closure) bool {
					middle := area.lo.Lerp(area.hi, 0.5)
					return middle.Dist(middle.OnSegment(from, to)) < within
				})
			}
			found := c.meet(from, to, 0.4).found
			if !found && near(0.99) || found && !near(1.42) {
				t.Fatalf("%d closures, from %v to %v: found is %v", count, from, to, found)
			}
			if next := c.next([]nav.Vec{point(), from, to}, 2, 0.4); found && next != 2 || next == 2 && !near(8) {
				t.Fatalf("%d closures, from %v to %v: found is %v, and the next point %d", count, from, to, found, next)
			}
		}
	}
}
