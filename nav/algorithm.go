package nav

import (
	"fmt"
	"strconv"
	"strings"
)

// Algorithm selects how a [Finder] searches. Every one honours walls, radii, links, fences and the grid's rules.
type Algorithm uint8

// The algorithms. Jumps cannot see a [Query.Penalty] or [Query.Occupied], so JPSPlus, JPS and Hierarchical
// then run as AStar. JPSPlus needs a single start or a single goal, and otherwise runs as JPS.
const (
	Auto          Algorithm = iota // the fastest that is exact for the grid and the query
	JPSPlus                        // exact; jumps by the baked table
	JPS                            // exact; finds its jumps by scanning, and reads no jump table
	AStar                          // exact
	WeightedAStar                  // costs at most Query.Weight times the best
	Dijkstra                       // exact; no heuristic
	Greedy                         // heads for the goal; finds a route if there is one, of any cost
	BreadthFirst                   // the fewest steps, whatever they cost
	// Hierarchical finds a route whenever there is one, some 2% dearer than the best, and on terrain and
	// clutter many times faster. It is exact for a goal within 48 cells. See [Grid.BakeHierarchy].
	Hierarchical
	algorithmCount
)

// chooses reports whether the algorithm leaves the kind of exact search to the finder.
func (a Algorithm) chooses() bool { return a == Auto || a == Hierarchical }

// String returns the algorithm's short name, such as "jps+".
func (a Algorithm) String() string {
	if a < algorithmCount {
		return [...]string{"auto", "jps+", "jps", "astar", "weighted", "dijkstra", "greedy", "bfs", "hierarchical"}[a]
	}
	return "Algorithm(" + strconv.Itoa(int(a)) + ")"
}

// MarshalText returns the short name.
func (a Algorithm) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads a short name in any letter case.
func (a *Algorithm) UnmarshalText(text []byte) error {
	var names []string
	for candidate := range algorithmCount {
		if strings.EqualFold(string(text), candidate.String()) {
			*a = candidate
			return nil
		}
		names = append(names, candidate.String())
	}
	return fmt.Errorf("nav: unknown algorithm %q: use one of %s", text, strings.Join(names, ", "))
}
