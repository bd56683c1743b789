package avoid_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

func xy(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

// worstOverlap returns the deepest overlap, as a share of the summed radii.
func (w *walk) worstOverlap() (worst float64) {
	for i, a := range w.agents {
		for _, b := range w.agents[:i] {
			worst = max(worst, 1-a.Position.Dist(b.Position)/(a.Radius+b.Radius))
		}
	}
	return worst
}

// meeting returns two agents that walk at each other, almost head-on.
func meeting(method avoid.Method) *walk {
	w := &walk{crowd: avoid.NewCrowd(nil, avoid.Config{Method: method})}
	w.add(xy(-5, 0.1), xy(5, 0.1), 0.5, 2)
	w.add(xy(5, -0.1), xy(-5, -0.1), 0.5, 2)
	return w
}

func TestOnlyPlainVOOscillates(t *testing.T) {
	for method := range avoid.None {
		w := meeting(method)
		swings, last := 0, 0.0
		for range 400 {
			before := w.agents[0].Velocity
			w.step()
			if change := w.agents[0].Velocity.Y - before.Y; math.Abs(change) > 0.04 {
				if change*last < 0 {
					swings++
				}
				last = change
			}
		}
		if method == avoid.VO && swings < 20 || method != avoid.VO && swings > 3 {
			t.Errorf("%v swings %d times", method, swings)
		}
		if at := w.agents[0].Position; at.Dist(w.goals[0]) > 0.01 {
			t.Errorf("%v ends at %v", method, at)
		}
	}
}

func TestWhoGivesWay(t *testing.T) {
	for name, test := range map[string]struct {
		change      func(*avoid.Agent)
		least, most float64 // the first agent's share of the swerving
	}{
		"equals":          {func(*avoid.Agent) {}, 0.45, 0.55},
		"higher priority": {func(a *avoid.Agent) { a.Priority = 1 }, 0, 0.2},
		"lower priority":  {func(a *avoid.Agent) { a.Priority = -1 }, 0.8, 1},
		"pinned":          {func(a *avoid.Agent) { a.Pinned, a.Velocity = true, xy(2, 0) }, 0, 0},
	} {
		for method := range avoid.VO {
			w := meeting(method)
			test.change(&w.agents[0])
			var swerves [2]float64
			for range 300 {
				w.step()
				for i := range swerves {
					swerves[i] = max(swerves[i], math.Abs(w.agents[i].Position.Y-w.goals[i].Y))
				}
				if overlap := w.worstOverlap(); overlap > 0.02 {
					t.Fatalf("%s, %v: overlap of %.2f", name, method, overlap)
				}
			}
			if share := swerves[0] / (swerves[0] + swerves[1]); !(share >= test.least && share <= test.most) {
				t.Errorf("%s, %v: the agents swerve by %.2f", name, method, swerves)
			}
		}
	}
}

// scramble returns agents of very different sizes and speeds among random walls.
func scramble(tb testing.TB, rng *rand.Rand, config avoid.Config) (*walk, *nav.Grid) {
	cell := []float64{1, 16, 0.01}[rng.IntN(3)]
	grid, err := nav.NewGrid(nav.GridConfig{
		Width: 20, Height: 20, CellSize: cell, CellHeight: cell * float64(1+rng.IntN(2)),
		Origin: xy(-9*cell, 3*cell), FourWay: rng.IntN(4) == 0,
	})
	if err != nil {
		tb.Fatal(err)
	}
	for range 50 {
		grid.SetBlocked(nav.Cell{X: rng.IntN(20), Y: rng.IntN(20)}, true)
	}
	w := &walk{crowd: avoid.NewCrowd(grid, config)}
	for len(w.agents) < 60 {
		at := grid.Center(nav.Cell{X: rng.IntN(20), Y: rng.IntN(20)}).Add(xy(rng.Float64(), rng.Float64()).Scale(cell / 2))
		radius, speed := cell*(0.05+1.5*math.Pow(rng.Float64(), 4)), cell*(1+200*math.Pow(rng.Float64(), 8))
		touches := func(a avoid.Agent) bool { return a.Position.Dist(at) < a.Radius+radius }
		if grid.Fits(at, radius) && !slices.ContainsFunc(w.agents, touches) {
			w.add(at, grid.Center(nav.Cell{X: 5 + rng.IntN(10), Y: 10}), radius, speed)
			w.agents[len(w.agents)-1].Priority = rng.IntN(3) - 1
		}
	}
	return w, grid
}

// The agents here head straight through walls and each other.
func TestHardLimitsAlwaysHold(t *testing.T) {
	for seed := range uint64(10) {
		method := avoid.Method(seed % 5)
		w, grid := scramble(t, rand.New(rand.NewPCG(seed, 0)), avoid.Config{Method: method})
		for tick := range 150 {
			w.step()
			for i, a := range w.agents {
				from := a.Position.Sub(a.Velocity.Scale(dt))
				if !grid.LineOfSight(from, a.Position, a.Radius-0.01*grid.CellSize()) || a.Velocity.Len() > 1.000001*a.MaxSpeed {
					t.Fatalf("seed %d, tick %d: agent %d steps from %v to %v", seed, tick, i, from, a.Position)
				}
			}
			if overlap := w.worstOverlap(); overlap > 0.081 && method != avoid.None {
				t.Fatalf("seed %d, tick %d: overlap of %.3f", seed, tick, overlap)
			}
		}
	}
}

func TestNearFindsWhatAPlainScanDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	for range 10 {
		w, grid := scramble(t, rng, avoid.Config{})
		w.crowd.Solve(w.agents, dt)
		for range 100 {
			p := grid.Center(nav.Cell{X: rng.IntN(30) - 5, Y: rng.IntN(30) - 5})
			within := 30 * math.Pow(rng.Float64(), 3) * grid.CellSize()
			var got, want []int
			w.crowd.Near(p, within, func(i int) bool {
				got = append(got, i)
				return true
			})
			for i, a := range w.agents {
				if a.Position.Dist(p) <= within+a.Radius {
					want = append(want, i)
				}
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("within %v of %v: got %v, want %v", within, p, got, want)
			}
		}
	}
}

func TestSameResultHoweverSplit(t *testing.T) {
	whole, split := lattice(400, avoid.Config{}), lattice(400, avoid.Config{Parallel: halves(t)})
	for range 100 {
		whole.step()
		split.step()
	}
	if !slices.Equal(whole.agents, split.agents) {
		t.Error("two goroutines give another result than one")
	}
}

func TestSolveDoesNotAllocate(t *testing.T) {
	for method := range avoid.None {
		w, _ := scramble(t, rand.New(rand.NewPCG(1, 0)), avoid.Config{Method: method})
		if allocations := testing.AllocsPerRun(20, w.step); allocations > 0 {
			t.Errorf("%v: %v allocations a step", method, allocations)
		}
	}
}

func TestBadAgentsAreLeftOut(t *testing.T) {
	grid, _ := nav.NewGrid(nav.GridConfig{Width: 8, Height: 8})
	good := avoid.Agent{Position: xy(4, 4), Preferred: xy(1, 0), Radius: 0.3, MaxSpeed: 1}
	for _, x := range []float64{math.NaN(), math.Inf(1), -1e300} {
		agents := slices.Repeat([]avoid.Agent{good}, 6)
		agents[1].Position.X, agents[2].Velocity.Y, agents[3].Preferred.X = x, x, x
		agents[4].Radius, agents[5].MaxSpeed = x, x
		avoid.NewCrowd(grid, avoid.Config{Horizon: x, Range: x}).Solve(agents, dt)
		for i, a := range agents {
			if i == 0 && a.Velocity != good.Preferred || i > 0 && a.Velocity != (nav.Vec{}) {
				t.Errorf("%v: agent %d has velocity %v", x, i, a.Velocity)
			}
		}
	}
}

func TestOddAgentsGetFiniteVelocities(t *testing.T) {
	grid, _ := nav.NewGrid(nav.GridConfig{Width: 8, Height: 8})
	grid.SetBlocked(nav.Cell{X: 1, Y: 1}, true)
	rng := rand.New(rand.NewPCG(3, 0))
	pick := func() float64 { return []float64{0, 0, 0, 1e-300, 1e-9, 1, 1.5, 4, 1e9}[rng.IntN(9)] }
	for method := range avoid.None {
		w := &walk{crowd: avoid.NewCrowd(grid, avoid.Config{Method: method})}
		for range 300 {
			w.add(xy(pick(), pick()), xy(pick(), -pick()), pick(), pick())
		}
		for range 6 {
			w.step()
			for _, a := range w.agents {
				if _, err := json.Marshal(a); err != nil { // it refuses NaN and infinity
					t.Fatalf("%v: %v in %+v", method, err, a)
				}
			}
		}
	}
}
