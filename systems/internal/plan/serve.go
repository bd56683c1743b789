package plan

import (
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/systems/internal/budget"
)

const (
	// probeShare is the part of the budget after which a search counts as long. A tick may pass its
	// budget by so much.
	probeShare = 8
	// leastProbe is how low that falls while many long searches wait, so that a short one behind them soon
	// has its turn. It is some ten routes across a large game map.
	leastProbe = 2048
	// queueWork is what it costs to take a ticket into the queue, up to the part queueShare of the budget.
	queueWork, queueShare = 3, 4
	// spareShare is the part of the budget that long searches and new tables leave unspent. They wait on memory,
	// so that their units take longer, the more so on a large map.
	spareShare = 3
)

// serve spends the tick's work on the queue, and lists in served the tickets that it has answered.
//
// Every ticket is first tried as a short search, which the workers share. One that proves long goes to
// a queue of its own, whose searches run one at a time over as many ticks as they take, on half the work.
func (p *Planner) serve() {
	p.served, p.results = p.served[:0], buffer.Extend(p.results, len(p.queue.tickets))
	for _, s := range p.searchers {
		s.clear()
	}
	p.long.searcher.clear()

	p.keepLong()
	long := p.queue.countLong()
	if p.probe = max(max(p.Budget/probeShare, budget.Slice)/max(long, 1), leastProbe); p.Budget == budget.Unlimited {
		p.probe = budget.Unlimited
	}
	// While fields are being refreshed, it is not known how much they will leave.
	if p.scene.Busy() == Idle {
		p.allot(p.scene.Await(), long)
	} else {
		p.allot(p.Budget, long)
	}
	p.tryShort()
	work := p.allot(p.scene.Await(), long)
	unbaked, baking := p.serveShort(max(work/2, budget.Slice))

	left := work - p.report.Work
	if p.Budget != budget.Unlimited {
		left = min(left, max(p.Budget-p.Budget/spareShare, budget.Slice)-baking)
	}
	if long > 0 {
		left = max(left, budget.Slice)
	}
	left -= p.serveLong(left)
	if unbaked != nil && left > 0 {
		did, _ := p.Tables.Prepare(unbaked.path.Request.Kind, unbaked.path.Request.Radius, left)
		p.report.Work += did
	}
}

// allot returns what is left of a tick's work for the queue, and sets the share of short searches.
func (p *Planner) allot(work, long int) int {
	// Checks cannot wait, or agents would walk into new walls. Searches make room for them and for the tickets
	// that are new, down to a slice.
	work = max(max(work-p.checked-min(queueWork*p.queue.joined, p.Budget/queueShare), min(work, budget.Slice))-p.early, 1)
	if p.share = work; long > 0 && p.Budget != budget.Unlimited {
		p.share = (work + 1) / 2
	}
	return work
}

// tryShort has the workers try the tickets that are not known to be long, from the head of the queue.
func (p *Planner) tryShort() {
	tickets := p.queue.tickets
	p.spent.Store(0)
	grain := min(len(tickets)/(16*p.Pool.Workers()), 8)
	if int64(len(tickets))*int64(p.usualWork) < worthSharing {
		grain = len(tickets)
	}
	p.Pool.RunInOrder(len(tickets), grain, p.searchJob)
}

// serveShort takes their results, and spends at most so much on tables that they lack. It returns the first result
// that still lacks them, and that work.
//
// What a search costs is known only afterwards, so workers may get past the ticket at which one
// alone would stop. Those results are dropped, and every number of workers serves the same tickets.
func (p *Planner) serveShort(most int) (first *result, baking int) {
	tickets, report := p.queue.tickets, &p.report
	// Under a low budget, the slice that tables get does not count against searches.
	searching, least := 0, min(p.share, budget.Slice)
	for i := 0; i < len(tickets) && (report.Work < p.share || searching < least); i++ {
		t, r := &tickets[i], &p.results[i]
		if t.long {
			continue
		}
		if r.tick != p.tick {
			// It is a claim, or a worker saw the budget spent, but some of it on tickets behind this one.
			p.searchers[0].plan(*t, r)
		}
		did, baked := p.prepare(r, most-baking)
		if baking, report.Work = baking+did, report.Work+did; baked && r.outcome == unbaked {
			p.searchers[0].plan(*t, r)
		}
		if report.Work += r.work; r.outcome != unbaked {
			searching += r.work
		}
		if r.mended {
			report.Upkeep += r.work
		}
		switch r.outcome {
		case answered:
			p.finish(i)
		case tooLong:
			p.queue.markLong(t)
		default:
			if report.Unbaked++; first == nil {
				first = r
			}
		}
	}
	if len(p.served) > 0 {
		p.usualWork = searching / len(p.served)
	}
	return first, baking
}

// finish lists a ticket as served.
func (p *Planner) finish(i int) {
	p.served = append(p.served, i)
	if t := &p.queue.tickets[i]; t.claims() {
		p.claims.settle(t, &p.results[i])
	}
}

// bakesAtOnce reports whether tables are baked whatever that takes. The first tick may load a level.
func (p *Planner) bakesAtOnce() bool { return p.tick == 1 || p.Budget == budget.Unlimited }

// prepare works on the tables that a result needs.
func (p *Planner) prepare(r *result, work int) (did int, baked bool) {
	if !r.needsTables {
		return 0, true
	}
	if p.bakesAtOnce() {
		work = budget.Unlimited
	}
	request := &r.path.Request
	if did, baked = p.Tables.Prepare(request.Kind, request.Radius, work); baked && p.wantsHierarchy(request) {
		p.Tables.UseHierarchy(request.Kind, request.Radius, p.bakesAtOnce())
	}
	return did, baked
}

func (p *Planner) searchRange(worker, lo, hi int) {
	left, work := int64(p.share)-p.spent.Load(), int64(0)
	for i := lo; i < hi && work < left; i++ {
		if t := &p.queue.tickets[i]; !t.long && !t.claims() {
			p.searchers[worker].plan(*t, &p.results[i])
			work += int64(p.results[i].work)
		}
	}
	if work > 0 {
		p.spent.Add(work)
	}
}
