package walk

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
)

// Prefetch reads the stretch of a path that Lead will need. Routes lie scattered in memory, and
// fetching many in a row lets the processor wait for them all at once.
func (w *Walker) Prefetch(path *components.Path) {
	if path != nil && path.Next > 0 && path.Next < len(path.Points) {
		w.fetched += path.Points[path.Next-1].X + path.Points[min(path.Next+1, len(path.Points)-1)].Y
	}
}

// followPath leads the agent along a walkable path, and reports whether it has just arrived.
func (w *Walker) followPath(path *components.Path) bool {
	m := w.memory
	w.adopt(path)
	if path.Done() {
		return w.rest(path)
	}
	w.advance(path)
	if link, ok := path.LinkTo(path.Next); ok {
		w.enter(link, path.Points[path.Next])
		return false
	}
	if !m.HasGoal {
		m.Goal, m.HasGoal, m.Returning = path.Points[len(path.Points)-1], true, false
		if path.Request.Within > 0 && path.Status == nav.Found {
			m.Goal = path.Request.Goal
		}
	}
	m.ToGo = float32(w.at.Dist(path.Points[path.Next]))
	if path.Next == len(path.Points)-1 {
		if w.reached(path.Points[path.Next]) || w.strained() && w.at.Dist(m.Goal) <= path.Request.Within {
			return w.finish(path)
		}
	}
	if m.Crowded && remaining(path, w.at) < 2*w.at.Dist(m.Goal)+2*w.cell {
		return w.finish(path)
	}
	w.travel()
	if m.Backing > 0 {
		w.backOff(path)
		return false
	}
	w.walkStretch(path)
	if w.blocked() {
		w.seekDetour(path)
	}
	return false
}

// adopt notices a new route, and the end of a link on the old one.
func (w *Walker) adopt(path *components.Path) {
	m := w.memory
	path.Next = max(path.Next, 0)
	if path.Serial != m.Serial || m.ByField {
		m.Serial, m.Backing = path.Serial, 0
		m.HasGoal, m.ByField, m.Crowded, m.Barred = false, false, false, false
		if path.Replans == 0 {
			w.stop(components.Moving)
			m.Detour, m.Pause, m.Retreats = false, 0, 0
		}
	} else if _, onLink := path.LinkTo(path.Next); onLink && m.Landed {
		path.Next++
		w.jumped = false
	}
	m.Landed = false
}

// remaining returns the length of the rest of the route.
func remaining(path *components.Path, from nav.Vec) (length float64) {
	for _, p := range path.Points[path.Next:] {
		length, from = length+from.Dist(p), p
	}
	return length
}

// foot returns the point nearest to the agent on the stretch that ends at Points[i].
func (w *Walker) foot(path *components.Path, i int) nav.Vec {
	return w.at.OnSegment(path.Points[max(i-1, 0)], path.Points[i])
}

// lookahead returns how far along the route an agent aims when it is beside it.
func (w *Walker) lookahead() float64 { return max(1.5*w.cell, 4*w.radius, 2*w.stride) }

func towards(from, to nav.Vec, distance float64) nav.Vec {
	return from.Add(to.Sub(from).Limit(distance))
}

// advance moves Next past the points that the agent is done with. On its route and unhindered,
// it visits each. Otherwise it skips a point that it is near or past once it sees the way beyond,
// so that a crowd does not queue for one spot and nobody turns back.
func (w *Walker) advance(path *components.Path) {
	for ; path.Next < len(path.Points)-1; path.Next++ {
		if _, onLink := path.LinkTo(path.Next); onLink {
			return
		}
		corner, beyond := path.Points[path.Next], path.Points[path.Next+1]
		if _, entrance := path.LinkTo(path.Next + 1); entrance {
			if w.atEntrance(corner) {
				continue
			}
			return
		}
		dist := w.at.Dist(corner)
		if dist <= exact*w.cell {
			continue
		}
		foot := w.foot(path, path.Next)
		off := w.at.Dist(foot)
		if off <= exact*w.cell && !w.strained() {
			return
		}
		next, ahead := w.foot(path, path.Next+1), w.lookahead()
		near := ahead
		if w.memory.Retreats > 0 {
			near = w.radius // the corner may lead round an agent, which sight does not show
		}
		if dist > near && w.at.Dist(next) > off || !w.sees(towards(next, beyond, ahead)) {
			return
		}
	}
}

// walkStretch heads for Points[Next], or back to the route if the agent is off it.
func (w *Walker) walkStretch(path *components.Path) {
	corner, foot := path.Points[path.Next], w.foot(path, path.Next)
	off := w.at.Dist(foot)
	if aim, ok := w.swingWide(path); ok {
		w.head(aim)
		return
	}
	if off <= exact*w.cell {
		w.head(w.roundCorner(path))
		return
	}
	ahead := w.lookahead()
	if w.jumped && off > w.radius {
		w.memory.Pause = 0
		w.replan(path, 0)
		return
	}
	if off > 5*ahead {
		w.replan(path, 1)
	}
	for _, distance := range [...]float64{ahead + 3*off, ahead, ahead / 4} {
		if aim := towards(foot, corner, distance); w.sees(aim) {
			w.head(aim)
			return
		}
	}
	// The route is out of sight. If only a corner hides it, the agent will slide round that.
	aim := towards(foot, corner, ahead/4)
	w.head(aim)
	if w.memory.Crowd.Stalled() > 3*w.beat() || !w.grid.LineOfSight(w.at, aim, 0) {
		w.replan(path, 0.25)
	}
}

// swingWide returns a point outside the next corner, if the agent is in traffic and has room.
// Every taut route grazes the same corner, and a crowd that kept to them would pass it in single file.
func (w *Walker) swingWide(path *components.Path) (nav.Vec, bool) {
	const narrowest, widest, within = 3, 12, 30 // radii
	m := w.memory
	if traffic := float32(min(1, max(2*m.Crowd.Strain(), m.Crowd.Sway()))); traffic > 0 || m.Berth > 0.01 {
		m.Berth += (traffic - m.Berth) * float32(w.DT/(3*w.beat()))
	}
	if m.Berth*widest < narrowest || float64(m.ToGo) > within*w.radius ||
		w.jumped || path.Next == 0 || path.Next == len(path.Points)-1 {
		return nav.Vec{}, false
	}
	if _, entrance := path.LinkTo(path.Next + 1); entrance {
		return nav.Vec{}, false
	}
	corner := path.Points[path.Next]
	in, out := corner.Sub(path.Points[path.Next-1]).Unit(), path.Points[path.Next+1].Sub(corner).Unit()
	outward := in.Sub(out).Unit()
	for berth := float64(m.Berth) * widest * w.radius; berth > narrowest*w.radius; berth /= 2 {
		// In a doorway there is nothing to gain, so the ground round the point must be open.
		if aim := corner.Add(outward.Scale(berth)); w.grid.Fits(aim, 0.95*berth) && w.sees(aim) {
			return aim, w.at.Sub(aim).Dot(in.Add(out)) < -w.radius
		}
	}
	return nav.Vec{}, false
}

// roundCorner returns where to head from a place on the route. A step that would end early at a
// corner carries on round it, if the wall allows.
func (w *Walker) roundCorner(path *components.Path) nav.Vec {
	aim := path.Points[path.Next]
	left := w.stride - w.at.Dist(aim)
	for left > 0 && path.Next < len(path.Points)-1 {
		beyond := path.Points[path.Next+1]
		if _, entrance := path.LinkTo(path.Next + 1); entrance {
			break
		}
		farther := towards(aim, beyond, left)
		bends := farther.X != w.at.X && farther.Y != w.at.Y
		if bends && w.grid.FourWay() || !w.grid.LineOfSight(w.at, farther, w.radius) {
			break
		}
		aim, left = farther, left-aim.Dist(beyond)
		path.Next++
	}
	return aim
}
