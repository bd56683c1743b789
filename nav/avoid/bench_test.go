package avoid_test

import (
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

const dt = 1.0 / 60

// walk is a crowd whose agents head straight for their goals.
type walk struct {
	crowd  *avoid.Crowd
	agents []avoid.Agent
	goals  []nav.Vec
}

func (w *walk) add(from, to nav.Vec, radius, speed float64) {
	w.agents = append(w.agents, avoid.Agent{Position: from, Radius: radius, MaxSpeed: speed})
	w.goals = append(w.goals, to)
}

func (w *walk) step() {
	for i := range w.agents {
		a := &w.agents[i]
		a.Preferred = w.goals[i].Sub(a.Position).Scale(1 / dt).Limit(a.MaxSpeed)
	}
	w.crowd.Solve(w.agents, dt)
	for i := range w.agents {
		a := &w.agents[i]
		a.Position = a.Position.Add(a.Velocity.Scale(dt))
	}
}

// lattice returns n agents, 2 apart on a square lattice, with random goals within it.
func lattice(n int, config avoid.Config) *walk {
	w := &walk{crowd: avoid.NewCrowd(nil, config)}
	rng := rand.New(rand.NewPCG(1, 2))
	side := int(math.Ceil(math.Sqrt(float64(n))))
	for i := range n {
		from := nav.Vec{X: float64(i % side), Y: float64(i / side)}
		to := nav.Vec{X: rng.Float64(), Y: rng.Float64()}.Scale(float64(side - 1))
		w.add(from.Scale(2), to.Scale(2), 0.3, 3)
	}
	return w
}

// halves returns a Config.Parallel that gives half of the work to a second goroutine.
func halves(tb testing.TB) func(n int, job func(lo, hi int)) {
	type share struct {
		job    func(lo, hi int)
		lo, hi int
	}
	shares := make(chan share)
	var done sync.WaitGroup
	go func() {
		for s := range shares {
			s.job(s.lo, s.hi)
			done.Done()
		}
	}()
	tb.Cleanup(func() { close(shares) })
	return func(n int, job func(lo, hi int)) {
		done.Add(1)
		shares <- share{job, n / 2, n}
		job(0, n/2)
		done.Wait()
	}
}

func BenchmarkMethods(b *testing.B) {
	for method := range avoid.None {
		b.Run(method.String(), func(b *testing.B) { benchmarkSteps(b, lattice(1000, avoid.Config{Method: method})) })
	}
}

func benchmarkSteps(b *testing.B, w *walk) {
	start := append([]avoid.Agent(nil), w.agents...)
	w.step()
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if i%300 == 0 {
			copy(w.agents, start)
		}
		w.step()
	}
}
