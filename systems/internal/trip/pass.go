package trip

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
)

// An agent has passed a waypoint once the rest of its route is short: within its radius if it is alone, and
// farther out in traffic, so that a crowd turns on a broad front and does not queue for one point.
const (
	// passSteps is the least such way in its steps, so that it never has to shorten one.
	passSteps = 1.5
	// trafficRange is how near to a waypoint, in its radii, an agent counts as traffic there.
	trafficRange = 40
	// passWidth is what the traffic adds, in radii of the disc that it would fill with no gaps.
	passWidth = 1.3
	// heldUpRadii is what it adds to be held up, and heldUpCells the most that standing does, after
	// so many seconds of patience.
	heldUpRadii, heldUpCells, patience = 2, 4, 1
	// An agent with inertia begins to brake at its speed squared over so many times its MaxAccel. It may turn
	// that early, and up to so many radii for a bend of 60°.
	braking, swingRadii = 1.5, 6
)

// left returns the length of the rest of the entity's route, or more than a limit.
func (t *Trip) left(limit float64) float64 {
	path := t.mover.Path
	next := min(max(path.Next, 0), len(path.Points))
	if next == len(path.Points) {
		return 0
	}
	if len(path.Links) == 0 && t.mover.At.Dist(path.Points[len(path.Points)-1]) > limit {
		return math.Inf(1)
	}
	return t.mover.At.Dist(path.Points[next]) + formation.Length(path.Points[next:])
}

// closeEnough returns how near a waypoint the entity must come when it is alone.
func (t *Trip) closeEnough(scene Scene) float64 {
	if t.mover.Agent == nil {
		return 0
	}
	return max(t.mover.Path.Request.Radius, passSteps*t.mover.Agent.MaxSpeed*scene.TickSeconds())
}

// countTraffic sums up who is near each waypoint, coming or going.
func (b *Book) countTraffic() {
	if b.traffic == nil {
		b.traffic = map[nav.Vec]float64{}
	}
	clear(b.traffic)
	for _, t := range b.solo {
		b.traffic[t.Stops[t.Leg]] += t.bulk(t.Stops[t.Leg])
		if t.Passed > 0 {
			b.traffic[t.Stops[t.Passed-1]] += t.bulk(t.Stops[t.Passed-1])
		}
	}
}

// bulk returns what the entity adds to the traffic at a waypoint.
func (t *Trip) bulk(point nav.Vec) float64 {
	if t.group != nil || t.mover.Agent == nil || !t.walking() {
		return 0
	}
	if radius := t.mover.Path.Request.Radius; t.mover.At.Dist(point) < trafficRange*radius {
		return float64(radius * radius)
	}
	return 0
}

// passes reports whether the entity is done with a waypoint.
func (b *Book) passes(t *Trip) bool {
	path, agent := t.mover.Path, t.mover.Agent
	if !t.walking() || !t.mover.Placed || !path.Walkable() || !t.leadsOn() {
		return false
	}
	if path.Done() || agent == nil {
		return t.left(0) == 0
	}
	grid := b.Scene.Grid(agent.Kind)
	if grid == nil || agent.State == components.OnLink || len(path.Links) > 0 && path.Links[len(path.Links)-1].Index+1 >= path.Next {
		return false
	}
	crowd, radius := &memory.Open(&agent.Memory).Crowd, path.Request.Radius
	within := t.closeEnough(b.Scene)
	if t.group == nil {
		stop := t.Stops[t.Leg]
		within += max(float64(passWidth*math.Sqrt(max(b.traffic[stop]-t.bulk(stop), 0)))-t.Room, 0)
	}
	if agent.MaxAccel > 0 {
		// It turns where it would begin to brake, but for a sharp turn it slows down first.
		next, _ := t.course().after(t.Cursor)
		stops := t.course().Stops
		bend := agent.Velocity.Unit().Sub(stops[next.Leg].Sub(stops[t.Leg]).Unit())
		within += min(agent.Velocity.Dot(agent.Velocity)/(braking*agent.MaxAccel), swingRadii*radius/max(bend.Dot(bend), body.Exact))
	}
	if crowd.Strain > body.HeldUp {
		within += float64(heldUpRadii*radius*float64(crowd.Strain)) + min(float64(max(float64(crowd.Stalled)-patience, 0)*agent.MaxSpeed), float64(heldUpCells*grid.CellSize()))
	}
	if agent.State == components.Stuck && path.Next == len(path.Points)-1 {
		within += float64(nav.MaxRadius * grid.CellSize()) // someone may stand on the point
	}
	return t.left(within) <= within
}
