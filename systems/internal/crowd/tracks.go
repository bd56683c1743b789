package crowd

import (
	"cmp"
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

const (
	// faintTurn is the sine of the angle by which a way out may lead towards the obstacle.
	faintTurn = 0.1
	// brink is how many of its steps beside a track an agent is kept from stepping onto it.
	brink = 3
	// trackGrain is the number of tracks that a worker looks along at a time.
	trackGrain = 64
)

// warned is a member whose position or post lies on a track.
type warned struct{ track, member int32 }

// clearTracks shoves those whom moving obstacles are about to run into, and keeps those at the brink off their tracks.
func (c *Crowd) clearTracks(movers []obstacle.Item) {
	if len(movers) == 0 || len(c.members) == 0 {
		return
	}
	c.movers, c.tracks = movers, buffer.Resize(c.tracks, len(movers)*len(c.floors))
	for i := range c.workers {
		c.workers[i].warned = slices.Grow(c.workers[i].warned[:0], len(c.members))
	}
	c.Pool.Run(len(c.tracks), trackGrain, c.tracksJob)
	all := c.workers[0].warned
	for i := range c.workers[1:] {
		all = append(all, c.workers[1+i].warned...)
	}
	slices.SortFunc(all, func(a, b warned) int { return cmp.Compare(a.track, b.track) })
	for _, w := range all {
		t, j := &c.tracks[w.track], int(w.member)
		b, m := c.solver.Agent(j), c.members[j].memory()
		if c.roles[j].phase.AtPost() && t.warns(b, m.Aim) {
			c.roles[j].flags |= keptAway
		}
		if !t.warns(b, b.Position) && t.near(b, b.Position, float64(brink*b.MaxSpeed*c.DT)) {
			off := t.edge(b)
			m.Brink = [2]float32{float32(off.X), float32(off.Y)}
		}
		// It keeps to the way that it has begun, or the middle of a track, or two side by side, would pass it back and forth.
		c.shove(j, cmp.Or(m.Shove, t.wayOff(b)), func(p nav.Vec) bool {
			return t.warns(b, p) || p != b.Position && p.Sub(b.Position).Dot(t.along) < -faintTurn*p.Dist(b.Position)
		})
	}
	c.workers[0].warned = all
}

// lookAlong lists those who are warned on some tracks.
func (c *Crowd) lookAlong(worker, lo, hi int) {
	w := &c.workers[worker]
	for k := lo; k < hi; k++ {
		t, mover, f := &c.tracks[k], &c.movers[k/len(c.floors)], &c.floors[k%len(c.floors)]
		if !t.set(mover, f) {
			continue
		}
		// The slowest and widest agent is warned soonest.
		room := float64((1 + leeway) * c.solver.Widest())
		half := float64((t.length + room + min(warning*(t.width+room)*t.speed/c.solver.Slowest(), t.most)) / 2)
		c.solver.Near(t.center.Add(t.along.Scale(half)), nav.Vec{X: half, Y: t.width + room}.Len()+room, func(j int) bool {
			b := c.solver.Agent(j)
			if (t.near(b, b.Position, float64(brink*b.MaxSpeed*c.DT)) || c.roles[j].phase.AtPost() && t.warns(b, c.members[j].memory().Aim)) &&
				b.Grid == uint8(f.kind) && c.members[j].Entity != mover.Entity && !c.leftAlone(t, j) {
				w.warned = append(w.warned, warned{int32(k), int32(j)})
			}
			return true
		})
	}
}

// leftAlone reports whether member j needs no warning. Once shoved it is shoved until it is clear, for its own wish
// no longer shows.
func (c *Crowd) leftAlone(t *track, j int) bool {
	b, m, phase := c.solver.Agent(j), c.members[j].memory(), c.roles[j].phase
	shoved := m.Shove != nav.Vec{}
	if phase != memory.Travelling && phase != memory.Detouring && phase != memory.Approaching || m.Goal.Wanted() && t.warns(b, m.Goal.At) {
		return !shoved && b.Preferred.Dot(t.along) > t.speed
	}
	offThis := shoved && m.Shove.Cross(t.along)*b.Position.Sub(t.center).Cross(t.along) > 0
	return !offThis && t.passes(b)
}
