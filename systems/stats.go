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
	// Work is what the latest tick spent of [Config.Budget].
	Work int
	// Timings has the latest Update of each system, in the order of a tick.
	// The next tick overwrites it.
	Timings []Timing
}

// Timing is the time that one system took.
type Timing struct {
	System   string
	Duration time.Duration
}
