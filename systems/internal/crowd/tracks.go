package crowd

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

const (
	// warning is how many times the time that it needs to get off an obstacle's track an agent starts
	// before that comes. Others may be in its way.
	warning = 3
	// farthestWarning bounds, in cells, how far ahead of an obstacle that can be.
	farthestWarning = 16
	// faintTurn is the sine of the angle by which a way out may lead towards the obstacle.
	faintTurn = 0.1
	// trackGrain is the number of tracks that a worker looks along at a time.
	trackGrain = 64
)

// track is the ground that a moving obstacle is about to cover on one floor.
type track struct {
	center, along nav.Vec
	length, width float64 // half of the obstacle's
	speed, most   float64 // most is the farthest warning
}

// set reports false if the obstacle does not block the floor.
func (t *track) set(mover *obstacle.Mover, f *floor) bool {
	cells := mover.Place.Footprint(f.kind, f.grid)
	if cells.Empty() {
		return false
	}
	t.speed = mover.Velocity.Len()
	// Its cells move in jumps, so it takes a cell more on each axis that it moves along.
	along, cell := mover.Velocity.Scale(1/t.speed), f.grid.CellSize()
	lo, hi := f.grid.Corner(cells.Min), f.grid.Corner(cells.Max)
	axes := nav.Vec{X: math.Abs(along.X), Y: math.Abs(along.Y)}
	half := hi.Sub(lo).Scale(0.5).Add(axes.Scale(cell))
	t.center, t.along, t.length, t.width = lo.Lerp(hi, 0.5), along, half.Dot(axes), half.Dot(nav.Vec{X: axes.Y, Y: axes.X})
	t.most = min(float64(2*warning*t.width), farthestWarning*cell)
	return true
}

// warns reports whether an agent at a point should be on its way off the track.
func (t *track) warns(b *avoidance.Agent, p nav.Vec) bool {
	way, room := p.Sub(t.center), float64((1+leeway)*b.Radius)
	return math.Abs(way.Cross(t.along)) < t.width+room && way.Dot(t.along) > 0 &&
		way.Dot(t.along) < t.length+room+min(warning*(t.width+room)*t.speed/b.MaxSpeed, t.most)
}

// warned is a member whose position or post lies on a track.
type warned struct{ track, member int32 }

// clearTracks shoves those whom moving obstacles are about to run into.
func (c *Crowd) clearTracks(movers []obstacle.Mover) {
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
		b := c.solver.Agent(j)
		if c.roles[j].phase.AtPost() && t.warns(b, c.members[j].memory().Aim) {
			c.roles[j].flags |= keptAway
		}
		side := t.along.Perp().Scale(math.Copysign(1, t.along.Cross(b.Position.Sub(t.center))))
		c.shove(j, side, func(p nav.Vec) bool {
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
			if (t.warns(b, b.Position) || c.roles[j].phase.AtPost() && t.warns(b, c.members[j].memory().Aim)) &&
				b.Grid == uint8(f.kind) && c.members[j].Entity != mover.Entity &&
				(b.Preferred.Dot(t.along) <= t.speed || c.members[j].memory().Shove != nav.Vec{}) {
				w.warned = append(w.warned, warned{int32(k), int32(j)})
			}
			return true
		})
	}
}
