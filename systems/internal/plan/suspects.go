package plan

import (
	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// suspect is a path near an edit.
type suspect struct {
	*Client
	queued  bool // or not to be
	damage  damage
	skirted bool // its damage is mended
	work    int  // of trying that
}

func (s *suspect) crossing() crossing {
	return crossing{s.Path.Status, int32(s.damage.first), int32(s.damage.last)}
}

// checkSuspects finds what the edits have done to each suspect, and bends most of those that obstacles have crossed
// round their corners. None of this reads the grids' tables, so it need not wait for their repair.
func (p *Planner) checkSuspects() {
	p.Pool.Run(len(p.suspects), 128, p.checkJob)
	p.crossed = p.crossed[:0]
	left := max(p.Budget/2, budget.Slice)
	for i := 0; i < len(p.suspects) && left > 0 && p.Budget != budget.Unlimited; i++ {
		s := &p.suspects[i]
		if s.damage.crossed() && !s.queued && !needsReview(s.Path) && s.Path.Request.Penalty == 0 && !s.Path.Request.Fresh {
			p.queue.record(s.Entity)
			p.crossed, left = append(p.crossed, s), left-ticketWork-skirtWork-len(s.Path.Points)/pointsPerWork
		}
	}
	p.Pool.Run(len(p.crossed), 32, p.skirtJob)
}

func (p *Planner) skirtRange(worker, lo, hi int) {
	s := p.searchers[worker]
	for _, suspect := range p.crossed[lo:hi] {
		t, r := ticket{Client: suspect.Client, reason: mend, crossing: suspect.crossing()}, &s.skirted
		s.clear()
		if suspect.skirted = s.read(t, r, &s.errand) && !s.keepsToCenters() && s.mend(t, r, 0); suspect.skirted {
			s.deliver(t, r)
		}
		suspect.work = r.work
	}
}

// replanBroken queues the suspects that are still damaged.
func (p *Planner) replanBroken() {
	p.checked, p.skirted = 0, 0
	for i := range p.suspects {
		suspect := &p.suspects[i]
		path, where := suspect.Path, suspect.crossing()
		if p.checked += 1 + max(len(path.Points)-max(path.Next, 0), 0)/pointsPerWork + suspect.work; suspect.skirted {
			p.skirted++
			continue
		}
		if suspect.damage == (damage{}) || !path.Walkable() { // its review has ended it
			continue
		}
		halt(path)
		switch {
		case suspect.queued || p.queue.record(suspect.Entity).Seen == p.tick:
		case suspect.damage.crossed() && p.Budget != budget.Unlimited:
			p.queue.addMend(suspect.Client, where)
		default:
			p.queue.add(suspect.Client, path.Request.Priority, replan)
		}
	}
	clear(p.suspects)
}

func (p *Planner) checkSuspectRange(_, lo, hi int) {
	for i := lo; i < hi; i++ {
		suspect := &p.suspects[i]
		if kind := suspect.Path.Request.Kind; p.Grids.Of(kind) != nil {
			ground := p.groundOf(suspect.Client, kind)
			suspect.damage = p.edits[kind].damage(&ground, suspect.Path, p.position(suspect.Client), suspect.Placed)
			if p.hidden(&ground, suspect.Path) {
				suspect.damage.broken = true
			}
		}
	}
}

// hidden reports whether the edits hide the goal from the end of a path that has to see it.
func (p *Planner) hidden(ground *nav.Ground, path *components.Path) bool {
	request := &path.Request
	if !needsSight(request, ground.Grid) || path.Status != nav.Found {
		return false
	}
	place, ok := p.scene.Place(path.Destination)
	if !ok {
		place = obstacle.PointAt(request.Goal)
	}
	region, end := place.Region(request.Kind, ground.Grid, request.Radius, request.Within, true), path.Points[len(path.Points)-1]
	region.Own = ground.Own
	return p.edits[request.Kind].meet(end, region.Nearest(end), 0).found && !region.Sees(ground.Grid, end)
}
