package siege

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

const (
	leastPlaces = 48
	mostPlaces  = 256
	usualCamps  = 4
)

// town is the part that each spot of a level plays in the game. It lies in the level's largest
// region, and uses the level's named points where there are any.
type town struct {
	area   int // open cells
	crowd  int // agents that it holds
	center nav.Cell
	camps  []place // where raiders come from
	places []place // where villagers go
}

// place is a patch of ground, nearest to its middle first.
type place struct {
	cells []nav.Cell
	worth int // of an errand there
}

// surveyor lays a town out.
type surveyor struct {
	level  *levels.Level
	grid   *nav.Grid
	finder *nav.Finder
	region int
	ground []nav.Cell // the cells of the region
}

func survey(level *levels.Level, agents int, rng *rand.Rand) (town, error) {
	if level.Grid.Regions() == 0 {
		return town{}, errors.New("the level has no open cell to stand on")
	}
	s := surveyor{level: level, grid: level.Grid, finder: nav.NewFinder(level.Grid)}
	s.findGround()
	t := town{area: len(s.ground), crowd: max(1, min(agents, len(s.ground)/2)), center: s.center()}

	camps := s.named(isCamp)
	if len(camps) == 0 {
		camps = s.outskirts(t.center)
	}
	for _, camp := range camps {
		t.camps = append(t.camps, place{cells: s.patch(camp.cell, 12+t.crowd/8)})
	}
	sites := s.named(isErrand)
	sites = append(sites, s.scatter(leastPlaces-len(sites), camps, rng)...)
	for _, site := range sites {
		t.places = append(t.places, place{s.patch(site.cell, 16+3*t.crowd/len(sites)), site.worth})
	}
	return t, nil
}

func isCamp(p levels.Point) bool { return strings.EqualFold(p.Class, "camp") }

func isErrand(p levels.Point) bool {
	passages := []string{"camp", "gate", "bridge", "start", "goal"}
	return !slices.Contains(passages, strings.ToLower(p.Class)) && !slices.Contains(passages, p.Name)
}

func (s *surveyor) findGround() {
	sizes := make([]int, s.grid.Regions())
	for c := range cellsOf(s.grid.Bounds()) {
		if region := s.grid.Region(c); region >= 0 {
			sizes[region]++
		}
	}
	s.region = slices.Index(sizes, slices.Max(sizes))
	s.ground = make([]nav.Cell, 0, sizes[s.region])
	for c := range cellsOf(s.grid.Bounds()) {
		if s.grid.Region(c) == s.region {
			s.ground = append(s.ground, c)
		}
	}
}

// center returns the market, or else the cell nearest to the middle of the ground.
func (s *surveyor) center() nav.Cell {
	middle, ok := s.level.Point("market")
	if !ok {
		for _, c := range s.ground {
			middle = middle.Add(s.grid.Center(c).Scale(1 / float64(len(s.ground))))
		}
	}
	return s.best(func(c nav.Cell) float64 { return -s.grid.Center(c).Dist(middle) })
}

func (s *surveyor) best(value func(nav.Cell) float64) nav.Cell {
	best, highest := s.ground[0], math.Inf(-1)
	for _, c := range s.ground {
		if v := value(c); v > highest {
			best, highest = c, v
		}
	}
	return best
}

type site struct {
	cell  nav.Cell
	worth int
}

// named returns the level's points that are wanted and lie on the ground.
func (s *surveyor) named(wanted func(levels.Point) bool) (sites []site) {
	for _, p := range s.level.Points {
		cell, ok := s.grid.CellAt(p.Position)
		if !ok || !wanted(p) || s.grid.Region(cell) != s.region || len(sites) == mostPlaces {
			continue
		}
		worth := 1
		if strings.EqualFold(p.Class, "farm") {
			worth = farmWorth
		}
		sites = append(sites, site{cell, worth})
	}
	return sites
}

// outskirts returns sites far from the centre and from each other.
func (s *surveyor) outskirts(center nav.Cell) (camps []site) {
	for range usualCamps {
		remoteness := s.distances(append(camps, site{cell: center}))
		camps = append(camps, site{cell: s.best(remoteness.At)})
	}
	return camps
}

// scatter returns n random sites that keep their distance from the camps.
func (s *surveyor) scatter(n int, camps []site, rng *rand.Rand) (sites []site) {
	safety := s.distances(camps)
	for range n {
		safest := s.ground[rng.IntN(len(s.ground))]
		for range 2 {
			if c := s.ground[rng.IntN(len(s.ground))]; safety.At(c) > safety.At(safest) {
				safest = c
			}
		}
		sites = append(sites, site{safest, 1})
	}
	return sites
}

func (s *surveyor) distances(sites []site) *nav.Field {
	sources := make([]nav.Source, len(sites))
	for i, site := range sites {
		sources[i].Cell = site.cell
	}
	field := nav.NewField(s.grid)
	_ = field.Compute(sources...) // sites lie on the grid
	return field
}

// patch returns the n cells of the ground that are the shortest walk from one.
func (s *surveyor) patch(middle nav.Cell, n int) []nav.Cell {
	n = min(n, len(s.ground))
	cells := make([]nav.Cell, 0, n)
	for budget := 4.0; len(cells) < n; budget *= 2 {
		cells = cells[:0]
		for _, reached := range s.finder.MoveRange(middle, budget, 0) {
			if len(cells) < n && s.grid.Region(reached.Cell) == s.region {
				cells = append(cells, reached.Cell)
			}
		}
	}
	return cells
}
