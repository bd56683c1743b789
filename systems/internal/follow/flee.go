package follow

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/internal/portable"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// A flee map leads past a threat to the open, but takes no heed of how closely, nor that the threat
// moves. So one who flees a near threat plays out a dash in each direction, and takes the best.
const (
	// threatRange is the walk, in cells, within which a threat is heeded.
	threatRange = 14
	// berth is the distance, in cells, that is worth keeping from it.
	berth = 7
	// berthWorth is how many cells of descent on the flee map a cell of that distance is worth.
	berthWorth = 6
	// roomWorth is the same for a cell of room from the walls, where the flee map leads into a corner.
	roomWorth = 3
	// holdCourse is the same for keeping its direction, so that it does not dither between two sides.
	holdCourse = 3
	// A dash is so many cells long at most, and played out in so many steps and directions.
	dashCells, dashSteps, dashDirections = 12, 8, 24
)

// farEnough reports whether an agent that flees a distance field is as far from its sources as it wants.
func (f *Follower) farEnough(cell nav.Cell) bool {
	g := &f.guide
	return g.Flee && g.Distance != nil && g.Within > 0 && g.Distance.At(cell)*f.cell > g.Within
}

// restFromFlight keeps such an agent where it is.
func (f *Follower) restFromFlight(fresh bool) {
	m := f.memory
	if fresh && m.Phase != memory.New || m.Phase.AtPost() && f.agent.State == components.Idle {
		f.agent.State = components.Moving
	}
	f.forget()
	f.rest(f.at)
	if m.Lead = memory.Field; m.Goal.Kind != memory.Threat || !f.locate() {
		m.Goal = memory.Goal{}
	}
	f.arrive()
}

// findThreat makes the goal the source that the agent flees, if that is near. Where the flee map ends,
// only one that is coming nearer counts: from any other, that end is the place to be.
func (f *Follower) findThreat(cell nav.Cell) {
	m, old := f.memory, f.memory.Goal
	if m.Goal = (memory.Goal{}); f.guide.Distance == nil || f.guide.Distance.At(cell) >= threatRange || !body.AnyAngle(f.grid) {
		return
	}
	source, ok := f.orders.Field.Nearest(f.at, f.at)
	place := f.Locate(source)
	if !ok || place == nil {
		return
	}
	there, onGrid := f.grid.CellAt(place.Center)
	if !onGrid {
		return
	}
	known := old.Kind == memory.Threat && old.Entity == source
	nearing := known && f.drift.Dot(f.at.Sub(place.Center)) > 0 ||
		!known && m.Phase != memory.Travelling && f.grid.Center(there).Dist(f.at) < f.grid.Center(m.Beyond).Dist(f.at)
	if m.Phase != memory.Backing && m.Phase != memory.Detouring {
		m.Beyond = there
	}
	if !f.trail.ends || nearing && f.grid.LineOfSight(f.at, place.Center, 0) {
		m.Goal = memory.Goal{Kind: memory.Threat, Entity: source, At: place.Center}
	}
}

// giveBerth moves the aim if the way there would pass the threat closely.
func (f *Follower) giveBerth(cell nav.Cell) {
	m, threat := f.memory, f.region.Center
	cornered := f.trail.ends
	away := f.at.Sub(threat)
	if f.drift.Dot(away) <= 0 && m.Aim.Sub(f.at).Dot(away) > 0 || !f.grid.LineOfSight(f.at, threat, 0) {
		return
	}
	best, course, own := math.Inf(-1), f.agent.Velocity.Unit(), m.Aim
	for i := range dashDirections + 1 {
		sin, cos := portable.Sincos(2 * math.Pi * float64(i) / dashDirections)
		way := nav.Vec{X: cos, Y: sin}
		end, ok := f.dashEnd(way)
		mapped := i == dashDirections // the flee map's own way, which may turn through a door
		if mapped {
			way, end, ok = own.Sub(f.at).Unit(), own, !cornered
		}
		if !ok {
			continue
		}
		endCell, _ := f.grid.CellFor(end, f.guide.Radius())
		descent := f.guide.Height(cell) - f.guide.Height(endCell)
		if mapped || !f.guide.Reaches(endCell) {
			descent = dashCells
		}
		score := descent + float64(berthWorth*min(f.closestCall(end)/f.cell, berth)) + float64(holdCourse*way.Dot(course))
		if cornered {
			score += float64(roomWorth * f.roomAt(end))
		}
		if (descent > 0 || cornered) && score > best {
			best, m.Aim = score, end
		}
	}
}

// dashEnd returns how far the agent can run in a direction, or false if that is hardly at all.
func (f *Follower) dashEnd(way nav.Vec) (nav.Vec, bool) {
	for length := dashCells * f.cell; length >= f.cell; length /= 2 {
		if end := f.at.Add(way.Scale(length)); f.sees(end) {
			return end, true
		}
	}
	return nav.Vec{}, false
}

// closestCall returns how near the threat comes if it keeps its pace and heads for the agent, while that
// runs to a point and stays there.
func (f *Follower) closestCall(end nav.Vec) float64 {
	me, threat := f.at, f.region.Center
	step := dashCells * f.cell / dashSteps
	gain, closest := step*f.drift.Len()/f.stride, math.Inf(1)
	for range dashSteps {
		me = towards(me, end, step)
		threat = threat.Add(me.Sub(threat).Limit(gain))
		closest = min(closest, me.Dist(threat))
	}
	return closest
}

// roomAt returns how far a point is from the walls, in cells and up to the berth.
func (f *Follower) roomAt(p nav.Vec) float64 {
	if wall, near := f.grid.NearestWall(p, berth*f.cell); near {
		return wall.Dist(p) / f.cell
	}
	return berth
}
