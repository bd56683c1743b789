package plan

import (
	"cmp"
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// refreshPause is the least time in seconds between two searches for a better route.
	refreshPause = 0.25
	// A fresh route is taken if it saves so many cells, and this share of what is left of the old one.
	leastGain, leastShare = 1, 0.03
	// wariness multiplies that share each time that a mover turns back. After the third time no route pays, so a
	// door that keeps opening and shutting cannot keep it walking to and fro.
	wariness = 4
	// headway is the share of its cost at the latest turn that is left when a mover's turns are forgotten.
	headway = 0.6
	// bearingCells is how far along two routes their directions are compared.
	bearingCells = 4
	// pricesPerCell is how closely a route is sampled for its cost, and pricesPerWork how many samples make a unit of work.
	pricesPerCell, pricesPerWork = 2, 8
)

// refreshOf returns what tells the values of a penalty field from its earlier ones.
func (p *Planner) refreshOf(id components.FieldID) int {
	if f := p.Fields.Find(id); f != nil {
		return f.Refreshed()
	}
	return 0
}

// queueRefreshes queues the paths that ask to be kept fresh and may not be, behind all other searches.
func (p *Planner) queueRefreshes(clients []Client) {
	for i := range clients {
		c := &clients[i]
		path := c.Path
		if path == nil || !path.Request.Fresh || path.Status != nav.Found || path.Done() || p.Grids.Of(path.Request.Kind) == nil {
			continue
		}
		request, r := &path.Request, p.queue.record(c.Entity)
		edits := &p.edits[request.Kind]
		r.Stale = r.Stale || edits.opened || edits.repriced || r.Field != p.refreshOf(request.Penalty) ||
			request.Nearest != 0 && !request.Claim && p.destinations.changed
		rested := r.Retried == 0 || p.tick-r.Retried >= body.Ticks(refreshPause, p.Second)
		if r.Stale && rested && r.Seen != p.tick && c.Placed && !c.Held && travelling(c.Agent) {
			p.queue.add(c, math.MinInt, refresh)
		}
	}
}

// travelling reports whether a mover simply follows its route. A detour round agents has reasons that no cost shows.
func travelling(agent *components.Agent) bool {
	return agent == nil || memory.Open(&agent.Memory).Phase == memory.Travelling || memory.Open(&agent.Memory).Phase == memory.Driven
}

// pricingWork returns about what pays will take for a ticket.
func pricingWork(t ticket, grid *nav.Grid) int {
	if t.reason != refresh || grid == nil {
		return 0
	}
	length := 0.0
	for i := max(t.Path.Next, 1); i < len(t.Path.Points); i++ {
		length += t.Path.Points[i-1].Dist(t.Path.Points[i])
	}
	return int(min(length/grid.CellSize(), nav.MaxCells)) * 2 * pricesPerCell / pricesPerWork
}

// pays reports whether a ticket's mover should leave its path for a fresh one. Workers may call it for
// different tickets at once.
func (p *Planner) pays(t ticket, fresh *components.Path) bool {
	old := t.Path
	if fresh.Status != nav.Found || !old.Walkable() {
		return !old.Walkable()
	}
	r, at := &p.queue.records[t.Entity.ID()], p.position(t.Client)
	was, now := p.price(old, at), p.price(fresh, at)
	if was < headway*r.Left {
		r.Turns = 0
	}
	ahead := bearingCells * p.Grids.Of(old.Request.Kind).CellSize()
	share, back := leastShare, along(old, at, ahead).Sub(at).Dot(along(fresh, at, ahead).Sub(at)) < 0
	for i := 0; back && i < r.Turns && share < 1; i++ {
		share *= wariness
	}
	if !(was-now > leastGain+float64(share*was)) {
		return false
	}
	if back {
		r.Turns, r.Left = r.Turns+1, now
	}
	return true
}

// along returns the point that lies some way down a path from a mover.
func along(path *components.Path, from nav.Vec, way float64) nav.Vec {
	for _, to := range path.Points[min(max(path.Next, 0), len(path.Points)):] {
		if from.Dist(to) >= way {
			return from.Add(to.Sub(from).Limit(way))
		}
		from, way = to, way-from.Dist(to)
	}
	return from
}

// price returns what the rest of a path costs now, in cells. Path.Cost is of another time, and of the grid's steps.
func (p *Planner) price(path *components.Path, from nav.Vec) (total float64) {
	request := &path.Request
	grid, weight := p.Grids.Of(request.Kind), cmp.Or(request.PenaltyWeight, 1)
	var penalty nav.Sampler
	if f := p.Fields.Find(request.Penalty); f != nil {
		penalty = f.Sampler()
	}
	for i := max(path.Next, 0); i < len(path.Points); from, i = path.Points[i], i+1 {
		if link, ok := path.LinkTo(i); ok {
			total += link.Cost
			continue
		}
		length := from.Dist(path.Points[i]) / grid.CellSize()
		if !(length <= 2*nav.MaxSide) {
			return math.Inf(1)
		}
		samples, sum := 1+int(length*pricesPerCell), 0.0
		for k := range samples {
			cell, _ := grid.CellAt(from.Lerp(path.Points[i], (float64(k)+0.5)/float64(samples)))
			if sum += float64(grid.Cost(cell)); penalty != nil {
				if extra := float64(weight * penalty.At(cell)); extra > 0 {
					sum += min(extra, nav.MaxPenalty)
				}
			}
		}
		total += length * sum / float64(samples)
	}
	return total
}
