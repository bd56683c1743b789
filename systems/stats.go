package systems

import "time"

// Stats reports on a plugin's work. Nothing in it feeds back into the simulation.
type Stats struct {
	// Served counts the requests answered so far, failures included.
	Served int
	// Replanned counts the searches made so far for entities that already had their answer.
	Replanned int
	// Refreshed counts the fields rebuilt so far.
	Refreshed int
	// Arrivals counts the times so far that an agent has arrived.
	Arrivals int

	// Waiting is the number of requests and replans that the latest tick left for later.
	Waiting int
	// Backlog tells why those wait, and what else the latest tick left unfinished.
	Backlog Backlog
	// Work is what the latest tick spent of [Config.Budget].
	Work int
	// Timings has the latest Update of each system, in the order of a tick.
	// The next tick overwrites it.
	Timings []Timing
}

// Backlog is the work that a tick has left for later.
type Backlog struct {
	// These three add up to [Stats.Waiting]. Queued searches have not had their turn. Long ones have proved to
	// take several ticks, and run one at a time. Unbaked ones wait for the tables of their grid and width.
	Queued, Long, Unbaked int
	// Fields counts those with a refresh that does not show yet.
	Fields int
	// Grids counts those whose tables are behind their edits, and Landmarks those whose landmarks or index
	// are being rebuilt.
	Grids, Landmarks int
	// Hierarchies counts those, one for each grid and width, that are being built or repaired.
	Hierarchies int
}

// Timing is the time that one system took.
type Timing struct {
	System   string
	Duration time.Duration
}
