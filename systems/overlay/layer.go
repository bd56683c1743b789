package overlay

import "strings"

// Layer is a set of things to show. Join layers with | and toggle them with ^=.
type Layer uint32

// The layers. Those that need room, such as numbers in cells, appear once the camera is near enough.
const (
	Walls         Layer = 1 << iota // blocked cells, those under obstacles too, and fences
	Costs                           // cells that cost more than 1: the redder, the dearer
	Heat                            // the values of [Overlay.Field]
	Search                          // the nodes that a search expanded, from yellow (first) to purple (last), and its route
	Arrows                          // the way along [Overlay.Field]
	JumpPoints                      // JPS+ jump points, with a tail for each direction that stops there
	JumpDistances                   // each cell's jumps: green to a jump point, grey to a wall
	Links                           // the grid's links
	Paths                           // what is left to walk of each Path, and a cross on the goal of a failed one
	Agents                          // each Agent's disc, coloured by its state
	Velocities                      // a quarter second of each Agent's velocity (white) and preferred velocity (pink)
	Timings                         // time per system, and the requests waiting

	// Default is what a new Overlay shows.
	Default = Walls | Costs | Links | Paths | Agents | Velocities | Timings
	// All is every layer.
	All = Timings<<1 - 1
)

// String returns the names of the layers in the set, joined with "|", or "None".
func (l Layer) String() string {
	var names []string
	for bit, name := range [...]string{
		"Walls", "Costs", "Heat", "Search", "Arrows", "JumpPoints", "JumpDistances",
		"Links", "Paths", "Agents", "Velocities", "Timings",
	} {
		if l.has(1 << bit) {
			names = append(names, name)
		}
	}
	if names == nil {
		return "None"
	}
	return strings.Join(names, "|")
}

func (l Layer) has(layers Layer) bool { return l&layers != 0 }
