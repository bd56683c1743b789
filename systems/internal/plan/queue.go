package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// reason is why an entity needs a search.
type reason uint8

const (
	newRequest reason = iota
	replan
	replanAround
	mend    // of a path that an obstacle has moved onto in this tick
	bypass  // of a field follower
	retry   // of a failed or partial path, which may well fail again
	refresh // of a sound path, in case there is a better one now
	scout   // for a group
)

// ticket is a client's place in the queue.
type ticket struct {
	*Client
	priority int
	since    int // the tick in which the wait began
	reason   reason
	crossing crossing // of a path to mend
	long     bool     // it has been tried, and takes more than a short search
}

// queue is the searches wanted in one tick. It is filled afresh from the components every tick,
// so it never holds a dead entity or a withdrawn request.
type queue struct {
	tickets  []ticket
	spare    []ticket
	records  []record // by entity ID
	tick     int
	patience int // the ticks after which a ticket is overdue
	around   bool
	joined   int // the tickets whose wait begins in this tick
}

// record is what the queue remembers of an entity between ticks.
type record struct {
	Entity      ecs.Entity
	Since, Seen int      `json:",omitempty"` // the first and the latest tick of its wait
	Start       nav.Cell // of its latest search
	Retried     int      `json:",omitempty"` // the tick of its latest retry
	Stale       bool     `json:",omitempty"` // something has changed that may mend its failed or partial path
	// Excess is how many cells longer mending has made its path.
	Excess float64 `json:",omitempty"`
	// Long is what the entity asked for when its search proved long, during this wait.
	Long body.Digest `json:",omitempty"`
	// Field is the refresh of the Penalty field that its latest search saw.
	Field int `json:",omitempty"`
	history
}

// history is the part of a record that outlasts a search.
type history struct {
	// Asked is the tick of its latest request, and Repeats says that its game keeps repeating those.
	Asked   int  `json:",omitempty"`
	Repeats bool `json:",omitempty"`
	// Wanting is the tick since which it has found no destination to claim.
	Wanting int `json:",omitempty"`
	// Turns counts the fresh routes on which it has turned back, and Left is the cost of the latest.
	Turns int     `json:",omitempty"`
	Left  float64 `json:",omitempty"`
}

func (q *queue) open(tick, clients int) {
	q.tick, q.tickets, q.around, q.joined = tick, slices.Grow(q.tickets[:0], clients), false, 0
}

func (q *queue) record(e ecs.Entity) *record {
	q.records = buffer.Extend(q.records, int(e.ID())+1)
	r := &q.records[e.ID()]
	if r.Entity != e {
		*r = record{Entity: e}
	}
	return r
}

func (q *queue) add(c *Client, priority int, why reason) {
	r := q.record(c.Entity)
	if r.Seen == 0 || r.Seen < q.tick-1 {
		r.Since, r.Long, q.joined = q.tick, 0, q.joined+1
	}
	r.Seen = q.tick
	q.around = q.around || why == replanAround || why == bypass
	t := ticket{Client: c, priority: priority, since: r.Since, reason: why}
	if r.Wanting != 0 {
		t.since = r.Wanting
	}
	t.long = r.Long != 0 && r.Long == t.digest()
	q.tickets = append(q.tickets, t)
}

// addMend adds a ticket ahead of all others: it is cheap now, and takes a whole search in any later tick.
func (q *queue) addMend(c *Client, where crossing) {
	q.add(c, math.MaxInt, mend)
	q.tickets[len(q.tickets)-1].crossing = where
}

// request returns what a ticket asks for, unless that is a bypass.
func (t *ticket) request() *components.PathRequest {
	switch t.reason {
	case newRequest:
		return t.Request
	case scout:
		return &t.Scout.Request
	}
	return &t.Path.Request
}

// digest tells what a ticket asks for from what another might.
func (t *ticket) digest() (d body.Digest) {
	if t.reason == bypass {
		return 0
	}
	r := t.request()
	d.Add(r.Target, nav.Cell{X: int(r.Algorithm)}, r.Goal.X, r.Goal.Y, r.Within, float64(r.Nearest), float64(r.Penalty))
	return d
}

func (q *queue) markLong(t *ticket) { t.long, q.record(t.Entity).Long = true, t.digest() }

func (q *queue) countLong() (count int) {
	for i := range q.tickets {
		if q.tickets[i].long {
			count++
		}
	}
	return count
}

// served ends a wait. Workers may call it for different tickets at once.
func (q *queue) served(t ticket, result *result) {
	r := &q.records[t.Entity.ID()]
	*r = record{Entity: t.Entity, Start: result.start, Stale: result.dated, Excess: result.excess, Field: result.field, history: r.history}
	if t.reason == retry || t.reason == refresh {
		r.Retried = q.tick
	}
	if t.reason == newRequest {
		r.Turns, r.Left = 0, 0
	}
	if path := &result.path; !claiming(&path.Request) || path.Walkable() {
		r.Wanting = 0
	} else if r.Wanting == 0 {
		r.Wanting = t.since
	}
}

// sort puts the tickets in the order of service.
func (q *queue) sort() {
	slices.SortFunc(q.tickets, func(a, b ticket) int {
		if a.priority != b.priority {
			return cmp.Compare(b.priority, a.priority)
		}
		return cmp.Or(a.since-b.since, cmp.Compare(a.Entity.ID(), b.Entity.ID()))
	})
	if len(q.tickets) > 0 && q.tickets[0].priority != q.tickets[len(q.tickets)-1].priority {
		q.promoteOverdue()
	}
}

// promoteOverdue gives every other turn to the overdue tickets of less than the top priority,
// the longest wait first.
func (q *queue) promoteOverdue() {
	top := q.tickets[0].priority
	overdue := func(t ticket) bool { return t.priority < top && q.tick-t.since >= q.patience }
	q.spare = q.spare[:0]
	for _, t := range q.tickets {
		if overdue(t) {
			q.spare = append(q.spare, t)
		}
	}
	late := len(q.spare)
	if late == 0 {
		return
	}
	slices.SortStableFunc(q.spare, func(a, b ticket) int { return a.since - b.since })
	q.spare = append(q.spare, slices.DeleteFunc(q.tickets, overdue)...)
	lines := [2][]ticket{q.spare[:late], q.spare[late:]}
	for i := range q.tickets {
		turn := (q.tick + i) % 2 // the first turn alternates too, for it may be a tick's only one
		if len(lines[turn]) == 0 {
			turn = 1 - turn
		}
		q.tickets[i], lines[turn] = lines[turn][0], lines[turn][1:]
	}
}
