package follow

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// rig is one agent on open ground that goes exactly where it prefers. The test plays the crowd.
type rig struct {
	Follower
	grid     *nav.Grid
	agent    components.Agent
	orders   Orders
	at       nav.Vec
	target   obstacle.Place
	phases   []memory.Phase
	arrivals int
}

func xy(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func newRig() *rig {
	grid, _ := nav.NewGrid(nav.GridConfig{Width: 40, Height: 10})
	r := &rig{grid: grid, agent: components.Agent{MaxSpeed: 4}, at: xy(1, 5)}
	r.Follower = Follower{DT: 1.0 / 60, Locate: func(ecs.Entity) *obstacle.Place { return &r.target }}
	return r
}

func (r *rig) remembers() *memory.Agent { return memory.Open(&r.agent.Memory) }

func (r *rig) send(points ...nav.Vec) *components.Path {
	r.orders.Path = &components.Path{
		Status: nav.Found, Serial: r.remembers().Serial + 1, Next: 1, Points: append([]nav.Vec{r.at}, points...),
		Request: components.PathRequest{Goal: points[len(points)-1]},
	}
	return r.orders.Path
}

func (r *rig) run(ticks int) {
	for range ticks {
		if r.orders.Turn++; r.Lead(&r.agent, r.at, r.grid, &r.orders).Arrived {
			r.arrivals++
		}
		r.agent.Velocity = r.agent.Preferred
		r.at = r.at.Add(r.agent.Velocity.Scale(r.DT))
		r.phases = slices.Compact(append(r.phases, r.remembers().Phase))
	}
}

// advise runs a tick after some advice.
func (r *rig) advise(advice memory.Advice) {
	r.remembers().Advice = advice
	r.run(1)
}

func (r *rig) expect(t *testing.T, state components.State, arrivals int, phases ...memory.Phase) {
	t.Helper()
	if r.agent.State != state || r.arrivals != arrivals || !slices.Equal(r.phases, phases) {
		t.Fatalf("it is %v at %v after %d arrivals and phases %v; want %v, %d and %v", r.agent.State, r.at, r.arrivals, r.phases, state, arrivals, phases)
	}
	r.phases = nil
}

func TestATripToAPointEndsAtAPostThatIsKept(t *testing.T) {
	r := newRig()
	r.orders.Requested = true
	r.run(1)
	r.orders.Requested = false
	r.send(xy(6, 5), xy(6, 9))
	r.run(200)
	r.expect(t, components.Arrived, 1, memory.Waiting, memory.Travelling, memory.Approaching, memory.Resting)
	if !r.remembers().Asleep || !InRange(&r.agent, r.at, nav.Ground{Grid: r.grid}, r.orders.Path, r.Locate) {
		t.Error("it is awake, or out of range")
	}

	r.remembers().Asleep, r.remembers().Shove = false, xy(4, 0)
	r.run(15)
	r.remembers().Shove = nav.Vec{}
	r.advise(memory.GoBack)
	r.run(60)
	r.expect(t, components.Arrived, 1, memory.Yielding, memory.Returning, memory.Resting)
	if r.at.Dist(xy(6, 9)) > 0.01 {
		t.Errorf("it is at %v", r.at)
	}
}

func TestAChaserQueuesStepsUpHoldsAndSetsOffAgain(t *testing.T) {
	r := newRig()
	r.target = obstacle.Place{Center: xy(10, 5), Radius: 1, Obstacle: components.Obstacle{Open: true}}
	path := r.send(r.target.Center)
	path.Destination, path.Request.Within = fixture.Entity(1), 2
	r.run(70)
	r.advise(memory.Stay)
	r.run(60)
	r.expect(t, components.Moving, 0, memory.Travelling, memory.Approaching, memory.Queuing)
	r.run(40)
	r.remembers().Spot = xy(-2.8, 0)
	r.advise(memory.GoRound)
	r.run(60)
	r.expect(t, components.Arrived, 1, memory.Queuing, memory.Approaching, memory.Holding)

	r.target.Center = xy(30, 5)
	r.run(2)
	if r.expect(t, components.Waiting, 1, memory.Waiting); path.Replan != components.ReplanDirect {
		t.Error("it asks for no route")
	}
}

func TestABarredTravellerBacksOffAndAsksForADetour(t *testing.T) {
	r := newRig()
	path := r.send(xy(30, 5))
	r.run(60)
	r.advise(memory.Barred)
	r.remembers().Advice = memory.Proceed
	r.run(16)
	if r.expect(t, components.Moving, 0, memory.Travelling, memory.Backing, memory.Detouring); path.Replan != components.ReplanAround || r.at.X > 4.2 {
		t.Errorf("it is at %v, and asks for %v", r.at, path.Replan)
	}
}

func TestTheMemoryOfTheFirstFormatIsTakenUp(t *testing.T) {
	for saved, want := range map[string]struct {
		state    components.State
		next     int
		end      nav.Vec
		arrivals int
	}{
		`{"Serial":1,"Seen":true,"HasGoal":true}`:         {components.Moving, 3, xy(9, 5), 1},
		`{"Serial":1,"Landed":true}`:                      {components.Moving, 2, xy(9, 5), 1},
		`{"Serial":1,"Goal":{"X":9,"Y":5}}`:               {components.Arrived, 4, xy(7, 5), 0},
		`{"Serial":1,"Goal":{"X":9,"Y":5},"Ousted":true}`: {components.Stuck, 4, xy(9, 5), 0},
	} {
		r := newRig()
		path := r.send(xy(2, 5), xy(7, 5), xy(9, 5))
		path.Links, path.Next = []components.PathLink{{Index: 1}}, want.next
		r.at, r.agent.State = xy(7, 5), want.state
		if err := json.Unmarshal([]byte(saved), &r.agent.Memory); err != nil {
			t.Fatal(err)
		}
		r.remembers().Last = r.at
		r.run(1)
		r.advise(memory.GoBack)
		if r.run(120); r.agent.State != components.Arrived || r.at.Dist(want.end) > 0.01 || r.arrivals != want.arrivals {
			t.Errorf("%s: it is %v at %v after %d arrivals", saved, r.agent.State, r.at, r.arrivals)
		}
	}
}
