package crowd

import (
	"math"

	"github.com/archenav/arche-nav/internal/avoidance"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

const (
	// warning is how many times the time that it needs to get off an obstacle's track an agent starts
	// before that comes. Others may be in its way.
	warning = 3
	// farthestWarning bounds, in cells, how far ahead of an obstacle that can be.
	farthestWarning = 16
	// slightVeer is the tangent of the least angle by which one who is overtaken turns aside.
	slightVeer = 0.2
	// faintDrift is the share of its speed below which an obstacle counts as keeping to its row or column.
	faintDrift = 0.02
)

// track is the ground that a moving obstacle is about to cover on one floor.
type track struct {
	center, along nav.Vec
	length, width float64 // half of the obstacle's
	speed, most   float64 // most is the farthest warning
}

// set reports false if the obstacle does not block the floor.
func (t *track) set(mover *obstacle.Item, f *floor) bool {
	cells := mover.Place.Footprint(f.kind, f.grid)
	if cells.Empty() {
		return false
	}
	t.speed = mover.Velocity.Len()
	t.along = mover.Velocity.Scale(1 / t.speed)
	cell, lo, hi := f.grid.CellSize(), f.grid.Corner(cells.Min), f.grid.Corner(cells.Max)
	axes, half := nav.Vec{X: math.Abs(t.along.X), Y: math.Abs(t.along.Y)}, hi.Sub(lo).Scale(0.5)
	// Its cells move in jumps. So that the track does not, it has a cell to spare on each axis that it moves along.
	if t.center = lo.Lerp(hi, 0.5); axes.X > faintDrift {
		t.center.X, half.X = mover.Place.Center.X, float64(mover.Place.Obstacle.Width/2)+cell
	}
	if axes.Y > faintDrift {
		t.center.Y, half.Y = mover.Place.Center.Y, float64(mover.Place.Obstacle.Height/2)+cell
	}
	t.length, t.width = half.Dot(axes), half.Dot(nav.Vec{X: axes.Y, Y: axes.X})
	t.most = min(float64(2*warning*t.width), farthestWarning*cell)
	return true
}

// warns reports whether an agent at a point should be on its way off the track.
func (t *track) warns(b *avoidance.Agent, p nav.Vec) bool { return t.near(b, p, 0) }

// near is warns for a track that is larger by some way, to each side and ahead.
func (t *track) near(b *avoidance.Agent, p nav.Vec, beside float64) bool {
	way, room := p.Sub(t.center), float64((1+leeway)*b.Radius)
	return math.Abs(way.Cross(t.along)) < t.width+room+beside && way.Dot(t.along) > 0 &&
		way.Dot(t.along) < t.length+room+min(warning*(t.width+room)*t.speed/b.MaxSpeed, t.most)+beside
}

// passes reports whether an agent's own wish gets it by. One who comes towards the obstacle or crosses its track
// is led round it like any wall; one who goes its way must be faster, or off the track in time.
func (t *track) passes(b *avoidance.Agent) bool {
	way, along, across := b.Position.Sub(t.center), b.Preferred.Dot(t.along), b.Preferred.Cross(t.along)
	if along > t.speed || along <= math.Abs(across) {
		return b.Preferred != nav.Vec{}
	}
	ahead, toEdge := way.Dot(t.along)-t.length-b.Radius, t.width+b.Radius-float64(way.Cross(t.along)*math.Copysign(1, across))
	return toEdge*(t.speed-along) < ahead*math.Abs(across)
}

// edge returns the way off the side or the far end of the track, for an agent that is just off it.
func (t *track) edge(b *avoidance.Agent) nav.Vec {
	if beside := t.along.Cross(b.Position.Sub(t.center)); math.Abs(beside) >= t.width+float64((1+leeway)*b.Radius) {
		return t.along.Perp().Scale(math.Copysign(1, beside))
	}
	return t.along
}

// wayOff returns the direction in which an agent had best leave the track. One who goes its way only veers.
func (t *track) wayOff(b *avoidance.Agent) nav.Vec {
	beside := t.along.Cross(b.Position.Sub(t.center))
	depth := (t.width + float64((1+leeway)*b.Radius) - math.Abs(beside)) / b.Radius
	return t.along.Perp().Scale(math.Copysign(max(depth, slightVeer), beside)).Add(t.along.Scale(max(min(b.Preferred.Dot(t.along), t.speed)/b.MaxSpeed, 0)))
}
