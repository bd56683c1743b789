package nav

import "strconv"

// Status is the outcome of a search. The numbers are stored in saved games and never change.
type Status uint8

// The outcomes. Where several failures apply, Invalid comes first, then OutOfBounds, StartBlocked,
// GoalBlocked and Unreachable.
const (
	Pending      Status = iota // nothing has been searched yet
	Found                      // the route ends at a goal
	Partial                    // no goal can be reached; as asked, the route ends as near to one as it can
	Unreachable                // no route leads to any goal
	StartBlocked               // the start is blocked, or too tight for the radius
	GoalBlocked                // the goal is blocked, or too tight for the radius
	OutOfBounds                // the start or the goal lies outside the grid
	Invalid                    // a number is NaN, infinite or out of range
	TargetLost                 // the entity that was the goal is gone; only the ECS reports this
)

// String returns the status in words.
func (s Status) String() string {
	names := [...]string{
		"pending", "found", "partial", "unreachable", "start blocked", "goal blocked", "out of bounds",
		"invalid", "target lost",
	}
	if int(s) < len(names) {
		return names[s]
	}
	return "Status(" + strconv.Itoa(int(s)) + ")"
}
