package avoidance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

func randomVec(rng *rand.Rand, size float64) nav.Vec {
	return nav.Vec{X: 2*rng.Float64() - 1, Y: 2*rng.Float64() - 1}.Scale(size)
}

func TestLinearProgramBeatsEverySample(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		limits := make([]halfPlane, rng.IntN(8))
		for i := range limits {
			limits[i] = halfPlane{randomVec(rng, 1).Unit(), 1.3*rng.Float64() - 1}
		}
		want := randomVec(rng, 1.5)
		best, ok := linearProgram(limits, want, 1)
		for _, l := range limits {
			if ok && best.Dot(l.normal) < l.speed-1e-6 || best.Len() > 1+1e-6 {
				t.Fatalf("%v breaks %v", best, l)
			}
		}
		for range 500 {
			if v := randomVec(rng, 1.2).Limit(1); allows(limits, v) && (!ok || v.Dist(want) < best.Dist(want)-1e-6) {
				t.Fatalf("%v is nearer to %v than %v (found: %v) within %v", v, want, best, ok, limits)
			}
		}
	}
}

// Whatever velocities two agents take within their ORCA limits, they stay apart up to the horizon.
func TestORCALimitsKeepAPairApart(t *testing.T) {
	const horizon = 2
	rng := rand.New(rand.NewPCG(2, 0))
	crowd := NewCrowd(Config{Horizon: horizon, Range: 20}, nil)
	for range 500 {
		agents := make([]Agent, 2)
		for i := range agents {
			agents[i] = Agent{
				Position: randomVec(rng, 3), Velocity: randomVec(rng, 2), Preferred: nav.Vec{X: 1},
				Radius: rng.Float64(), MaxSpeed: 100, Priority: rng.Int32N(2), ID: uint32(i),
			}
		}
		radii := agents[0].Radius + agents[1].Radius
		if agents[0].Position.Dist(agents[1].Position) < radii {
			continue
		}
		crowd.Begin(2, 1.0/60)
		*crowd.Agent(0), *crowd.Agent(1) = agents[0], agents[1]
		crowd.Prepare(0, &Memory{})
		crowd.Prepare(1, &Memory{})
		crowd.Sort(nil, func(n int, job func(lo, hi int)) { job(0, n) })
		var ends [2]nav.Vec
		for k := range ends {
			s := Solver{Crowd: crowd}
			s.Look([]int32{int32(slices.Index(crowd.Order(), int32(k)))})
			s.maxSpeed = math.Inf(1)
			s.constrainByORCA()
			v, _ := linearProgram(s.planes[:s.planeCount], randomVec(rng, 2), 100)
			ends[k] = s.me.Position.Add(v.Scale(horizon))
		}
		closest := nav.Vec{}.OnSegment(agents[0].Position.Sub(agents[1].Position), ends[0].Sub(ends[1]))
		if closest.Len() < radii-1e-6 {
			t.Fatalf("%+v come within %v", crowd.bodies, closest.Len())
		}
	}
}
