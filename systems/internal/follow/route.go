package follow

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// A route is a line that a lone agent walks exactly. One that is pushed off it rejoins it farther on.
const (
	// An agent beside its route aims ahead by the most of so many cells, radii and steps.
	aheadCells, aheadRadii, aheadSteps = 1.5, 4, 2
	// gentleRejoin is how much farther ahead it aims for each unit that it is off, so that it does not cut
	// across the traffic. Where a wall is in the way, it aims a shortRejoin of the usual.
	gentleRejoin, shortRejoin = 3, 0.25
	// strayed is how many times that lookahead it may be off its route before it asks for a new one.
	strayed = 5
	// snagged is the reaction times for which it may stand out of sight of its route before it does.
	snagged = 3
	// The least seconds between such requests: when it has strayed, and when it has lost sight.
	strayedPause, blindPause = 1, 0.25
)

// In traffic an agent takes corners wide.
const (
	// The berth is from narrowest to widest radii, and is taken within cornerRange radii of the corner.
	narrowest, widest, cornerRange = 3, 12, 30
	// fullTraffic is the strain at which it takes the widest.
	fullTraffic = 0.5
	// berthTime is the reaction times in which its berth follows the traffic, and noBerth too little to keep.
	berthTime, noBerth = 3, 0.01
	// berthTicks is about how many ticks pass between two aims near a corner.
	berthTicks = 3
	// openBerth is the share of the berth that must be free of walls all round the point outside the corner.
	openBerth = 0.95
)

// aimAt heads for a point of a route. It keeps to that, unless the goal may come into range meanwhile, or the game
// may swap the route for another of the same Serial.
func (f *Follower) aimAt(p nav.Vec) {
	f.head(p)
	m := f.memory
	if m.Aim = p; m.Lead == memory.Path && m.Serial != 0 && m.Goal.Entity.IsZero() && !(m.Goal.Within > 0) {
		f.holdAim(min(f.at.Dist(p), float64(m.ToGo)) - float64(f.lookahead()/2))
	}
}

// walk follows a route that has no links.
func (f *Follower) walk(path *components.Path) {
	f.advance(path)
	f.walkStretch(path)
}

// Prefetch reads the stretch of a path that Lead will need. Routes lie scattered in memory, and
// fetching many in a row lets the processor wait for them all at once.
func (f *Follower) Prefetch(path *components.Path) {
	if path != nil && path.Next > 0 && path.Next < len(path.Points) {
		f.fetched += path.Points[path.Next-1].X + path.Points[min(path.Next+1, len(path.Points)-1)].Y
	}
}

// foot returns the point nearest to the agent on the stretch that ends at Points[i].
func (f *Follower) foot(path *components.Path, i int) nav.Vec {
	return f.at.OnSegment(path.Points[max(i-1, 0)], path.Points[i])
}

// lookahead returns how far along the route an agent aims when it is beside it.
func (f *Follower) lookahead() float64 {
	return max(aheadCells*f.cell, aheadRadii*f.radius, aheadSteps*f.stride)
}

func towards(from, to nav.Vec, distance float64) nav.Vec {
	return from.Add(to.Sub(from).Limit(distance))
}

// advance moves Next past the points that the agent is done with. On its route and unhindered,
// it visits each. Otherwise it skips a point that it is near or past once it sees the way beyond,
// so that a crowd does not queue for one spot and nobody turns back.
func (f *Follower) advance(path *components.Path) {
	for ; path.Next < len(path.Points)-1; path.Next++ {
		if _, onLink := path.LinkTo(path.Next); onLink {
			return
		}
		corner, beyond := path.Points[path.Next], path.Points[path.Next+1]
		if _, entrance := path.LinkTo(path.Next + 1); entrance {
			if f.atEntrance(corner) {
				continue
			}
			return
		}
		dist := f.at.Dist(corner)
		if dist <= body.Exact*f.cell {
			continue
		}
		foot := f.foot(path, path.Next)
		off := f.at.Dist(foot)
		if off <= body.Exact*f.cell && !f.strained() {
			return
		}
		next, ahead := f.foot(path, path.Next+1), f.lookahead()
		near := ahead
		if f.memory.Phase == memory.Detouring {
			near = f.radius // the corner may lead round an agent, which sight does not show
		}
		if dist > near && f.at.Dist(next) > off || !f.mayCutTo(towards(next, beyond, ahead)) {
			return
		}
	}
}

// walkStretch heads for Points[Next], or back to the route if the agent is off it.
func (f *Follower) walkStretch(path *components.Path) {
	corner, foot := path.Points[path.Next], f.foot(path, path.Next)
	off := f.at.Dist(foot)
	f.memory.ToGo = float32(f.at.Dist(corner))
	if f.noted = true; f.groundDue() {
		f.memory.Ground = max(f.memory.Ground, 1)
		for i, from, left := path.Next, foot, f.groundAhead(); i < len(path.Points) && left > 0 && int(f.memory.Ground) < f.grid.CostBound(); i++ {
			if _, onLink := path.LinkTo(i); onLink {
				break
			}
			f.noteGround(from, towards(from, path.Points[i], left))
			from, left = path.Points[i], left-from.Dist(path.Points[i])
		}
	}
	if aim, ok := f.swingWide(path); ok {
		f.aimAt(aim)
		return
	}
	if off <= body.Exact*f.cell {
		f.aimAt(f.roundCorner(path))
		return
	}
	ahead := f.lookahead()
	if f.jumped && off > f.radius {
		f.memory.Pause = 0
		f.replan(path, 0)
		return
	}
	if off > strayed*ahead || f.mired() {
		f.replan(path, strayedPause)
	}
	for _, distance := range [...]float64{ahead + float64(gentleRejoin*off), ahead, shortRejoin * ahead} {
		if aim := towards(foot, corner, distance); f.mayCutTo(aim) {
			f.aimAt(aim)
			return
		}
	}
	// The route is out of sight. If only a corner hides it, the agent will slide round that.
	aim := towards(foot, corner, shortRejoin*ahead)
	f.head(aim)
	switch {
	case !f.stalledFor(snagged) && f.grid.LineOfSight(f.at, aim, 0):
	case f.sees(aim):
		// Only dear ground is in the way. If a new route does not help, it must get stuck to be let onto that.
		f.replan(path, 2*f.patience())
	default:
		f.replan(path, blindPause)
	}
}

// swingWide returns a point outside the next corner, if the agent is in traffic and has room.
// Every taut route grazes the same corner, and a crowd that kept to them would pass it in single file.
func (f *Follower) swingWide(path *components.Path) (nav.Vec, bool) {
	m := f.memory
	if traffic := float32(min(1, max(f.traffic()/fullTraffic, float64(m.Crowd.Sway)))); traffic > 0 || m.Berth > noBerth {
		m.Berth += float32((traffic - m.Berth) * float32(min(1, berthTicks*f.DT/(berthTime*f.reactionTime()))))
	}
	if m.Berth*widest < narrowest || float64(m.ToGo) > cornerRange*f.radius ||
		f.jumped || path.Next == 0 || path.Next == len(path.Points)-1 {
		return nav.Vec{}, false
	}
	if _, entrance := path.LinkTo(path.Next + 1); entrance {
		return nav.Vec{}, false
	}
	corner := path.Points[path.Next]
	in, out := corner.Sub(path.Points[path.Next-1]).Unit(), path.Points[path.Next+1].Sub(corner).Unit()
	outward := in.Sub(out).Unit()
	for berth := float64(m.Berth) * widest * f.radius; berth > narrowest*f.radius; berth /= 2 {
		// In a doorway there is nothing to gain, so the ground round the point must be open.
		if aim := corner.Add(outward.Scale(berth)); f.grid.Fits(aim, openBerth*berth) && f.mayCutTo(aim) && f.leadsBack(aim, corner) && f.mayTread(aim, corner) &&
			body.CostFor(f.agent, f.grid, aim) <= body.CostFor(f.agent, f.grid, corner) {
			return aim, f.at.Sub(aim).Dot(in.Add(out)) < -f.radius
		}
	}
	return nav.Vec{}, false
}

// roundCorner returns where to head from a place on the route. A step that would end early at a
// corner carries on round it, if the wall allows.
func (f *Follower) roundCorner(path *components.Path) nav.Vec {
	aim := path.Points[path.Next]
	left := f.stride - f.at.Dist(aim)
	for left > 0 && path.Next < len(path.Points)-1 {
		beyond := path.Points[path.Next+1]
		if _, entrance := path.LinkTo(path.Next + 1); entrance {
			break
		}
		farther := towards(aim, beyond, left)
		bends := farther.X != f.at.X && farther.Y != f.at.Y
		if bends && f.grid.FourWay() || !f.grid.LineOfSight(f.at, farther, f.radius) {
			break
		}
		aim, left = farther, left-aim.Dist(beyond)
		path.Next++
	}
	return aim
}
