package crowd

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/pool"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// party is a crowd whose members never move.
type party struct {
	*Crowd
	all  []Member
	turn uint64
}

func xy(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func newParty(width, height int) *party {
	grid, _ := nav.NewGrid(nav.GridConfig{Width: width, Height: height})
	return &party{Crowd: New(Config{Grids: body.Grids{grid}, DT: 1.0 / 60, Pool: pool.New(1)})}
}

func (p *party) add(at nav.Vec, phase memory.Phase, goal memory.Goal) *memory.Agent {
	p.all = append(p.all, Member{Entity: fixture.Entity(1 + len(p.all)), Agent: &components.Agent{MaxSpeed: 4}, At: at})
	m := p.all[len(p.all)-1].memory()
	m.Phase, m.Goal, m.Aim, m.Time = phase, goal, at, 1
	return m
}

func (p *party) survey() {
	for range body.SurveyEvery {
		p.turn++
		for i := range p.all {
			p.all[i].Sleeps = MaySleep(p.all[i].Agent, p.Grids[0])
		}
		p.Step(p.all, nil, Sleepers(p.all), nil, p.turn)
	}
}

func TestASeekerIsSentRoundToTheGapInARing(t *testing.T) {
	for _, side := range []float64{-1, 1} {
		p, goal := newParty(20, 20), memory.Goal{Kind: memory.Sought, At: xy(10, 10), Within: 2}
		for i := range 15 { // from the west, round the other side to the east
			sin, cos := math.Sincos(side * (0.9 - 0.32*float64(i)))
			p.add(goal.At.Add(xy(-cos, sin).Scale(1.9)), memory.Holding, goal)
		}
		seeker := p.add(xy(7, 10), memory.Approaching, goal)
		if p.survey(); seeker.Advice != memory.GoRound || seeker.Spot.Y*side < 0.5 {
			t.Errorf("with the gap at side %v, the advice is %v to %v", side, seeker.Advice, seeker.Spot)
		}
	}
}

// The map's buckets must give what a plain relaxation of every sample gives.
func TestThePlaceMapHoldsTheBestWalkAndPlace(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 8 {
		p, goal := newParty(16, 16), memory.Goal{Kind: memory.Sought, At: xy(8.5, 8.5), Within: 1.5}
		for range 25 {
			p.Grids[0].SetBlocked(nav.Cell{X: rng.IntN(8) * 2, Y: rng.IntN(16)}, true)
			p.add(xy(5+7*rng.Float64(), 5+7*rng.Float64()), memory.Queuing, goal)
		}
		p.Grids[0].SetBlocked(nav.Cell{X: 8, Y: 8}, false)
		p.survey()
		g := &p.sites.workers[0].ground
		want := make([]int32, g.samples())
		for i := range want {
			if want[i] = unreached; g.open(i) && (g.inRange(i) || !g.open(i-1) || !g.open(i+1) || !g.open(i-g.width) || !g.open(i+g.width)) {
				want[i] = g.shortfall(i)
			}
		}
		for changed := true; changed; {
			changed = false
			for i := range want {
				for d := 0; d < 8 && want[i] != unreached; d++ {
					if next := i + g.steps[d]; g.open(next) && want[i]+stepCost(d) < want[next] {
						want[next], changed = want[i]+stepCost(d), true
					}
				}
			}
		}
		for i := range want {
			if !g.drawn || g.values[i] != want[i] {
				t.Fatalf("sample %d has %d, want %d", i, g.values[i], want[i])
			}
		}
	}
}

func TestSleepersTakePartOnlyNearWhatStirs(t *testing.T) {
	p := newParty(100, 100)
	for i := range 400 {
		p.add(xy(float64(2+i%20*5), float64(2+i/20*5)), memory.Resting, memory.Goal{}).Asleep = true
	}
	p.add(xy(51, 52), memory.Travelling, memory.Goal{})
	walker := p.all[400].Agent
	walker.Preferred = xy(4, 0)
	if p.survey(); len(p.roles) > 20 || walker.Velocity == walker.Preferred {
		t.Errorf("%d take part, and the walker goes by %v at a sleeper", len(p.roles), walker.Velocity)
	}
}

// Whatever comes down on an agent, it ends where it could have walked to before.
func TestARescueKeepsToTheAgentsSide(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		p := newParty(14, 14)
		for range 70 {
			p.Grids[0].SetBlocked(nav.Cell{X: rng.IntN(14), Y: rng.IntN(14)}, true)
		}
		cell := nav.Cell{X: 3 + rng.IntN(8), Y: 3 + rng.IntN(8)}
		p.Grids[0].SetBlocked(cell, false)
		before, from := p.Grids[0].Clone(), p.Grids[0].Center(cell)
		p.EndLanding()
		p.Grids[0].Cover(nav.Rect{Min: nav.Cell{X: cell.X - rng.IntN(3), Y: cell.Y - rng.IntN(3)}, Max: nav.Cell{X: cell.X + 2, Y: cell.Y + 2}})
		room := false
		for i := range 14 * 14 {
			c := nav.Cell{X: i % 14, Y: i / 14}
			room = room || !p.Grids[0].Blocked(c) && before.Reachable(cell, c, 0)
		}
		to := p.Rescue(&components.Agent{}, from)
		if end, _ := p.Grids[0].CellAt(to); !before.Reachable(cell, end, 0) || p.Grids[0].Fits(to, 0.3) != room {
			t.Fatalf("from %v it is put at %v; there was room: %v", from, to, room)
		}
	}
}
