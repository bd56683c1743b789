// Package budget shares the work of a tick among the systems that have long jobs, and spends the grids' part
// on their tables. Work is counted in the units of nav.Route.Work.
package budget

import "math"

const (
	// Slice is the least work that a long job gets in a tick, however low the limit: about a millisecond.
	// So it always gets on, and on a small map it is not sliced at all.
	Slice = 17_500
	// Unlimited is more work than any job takes.
	Unlimited = math.MaxInt32
)

// Stage is a part of the tick that draws on the budget.
type Stage uint8

// The stages, in the order of a tick.
const (
	Grids Stage = iota
	Fields
	Searches
	stages
)

// Ledger is the account of one tick. A tick begins when a stage opens that is not later than the one
// before, so a game may run only some of them.
type Ledger struct {
	Limit int `json:"-"`

	Stage Stage // the latest to open
	Spent int
	// Searched is the work of the latest searches.
	Searched int `json:",omitempty"`
	// Behind tells which stages had more to do than their work allowed, when they last ran.
	Behind [stages]bool
}

// Open starts a stage, and returns its work. That is what the tick has left, less a slice for each later
// stage. Searches that are behind get an equal share with the fields instead. The grids go first all the same,
// since the others wait for them.
func (l *Ledger) Open(stage Stage) int {
	if stage <= l.Stage {
		l.Spent = 0
	}
	if l.Stage = stage; l.Limit >= Unlimited {
		return Unlimited
	}
	left, shares, least := l.Limit-max(l.Spent, 0), 1, Slice
	for _, behind := range l.Behind[stage+1:] {
		if behind && stage != Grids {
			shares++
		} else {
			left -= Slice
		}
	}
	if stage == Searches {
		least = min(l.Limit, Slice) // a low limit is the number of short searches that a game wants
	}
	return max(left/shares, least)
}

// Close ends the stage that is open.
func (l *Ledger) Close(work int, behind bool) {
	l.Spent, l.Behind[l.Stage] = int(min(int64(l.Spent)+int64(work), Unlimited)), behind
}

// searchShare is the work of searches that repays a unit of work on landmarks.
const searchShare = 4

// Refining returns the work for landmarks and an index, out of what the grids have left. They only make searches
// faster, so they get half a slice, or what searches repay if that is more. While a grid is being edited, which may undo
// that work, they get little more than that.
func Refining(left, searched int, edited bool) int {
	least := Slice / 2
	if edited {
		least = Slice / 16
	}
	return min(max(left, Slice/4), max(searched/searchShare, least))
}
