package nav_test

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

// world is a seeded random grid with a random mix of features.
type world struct {
	*nav.Grid
	rng            *rand.Rand
	costly, linked bool
	fenced         bool
}

func newWorld(tb testing.TB, seed uint64, largest int) world {
	tb.Helper()
	rng := rand.New(rand.NewPCG(seed, 1))
	return seededWorld(tb, seed, rng, nav.GridConfig{Width: 1 + rng.IntN(largest), Height: 1 + rng.IntN(largest), FourWay: rng.IntN(4) == 0})
}

// ruledSeeds is the first seed whose world has a random mix of rules, hexagons and fences.
const ruledSeeds = 1_000_000

// mixedSeeds yields the usual seeds, and a third as many of worlds with rules.
func mixedSeeds(usual uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for seed := range seeds(usual) {
			if !yield(seed) || seed%3 == 0 && !yield(ruledSeeds+seed) {
				return
			}
		}
	}
}

func seededWorld(tb testing.TB, seed uint64, rng *rand.Rand, config nav.GridConfig) world {
	tb.Helper()
	if seed < ruledSeeds {
		return fillWorld(tb, rng, config)
	}
	config.Corners, config.EqualSteps, config.PayOnEntry = nav.Corners(rng.IntN(3)), rng.IntN(2) == 0, rng.IntN(2) == 0
	if rng.IntN(3) == 0 {
		config.Hex, config.FourWay = nav.Hex(1+rng.IntN(4)), false
		if config.CellHeight != 0 {
			config.HexSide = config.CellSize * []float64{0, 0.25, 1}[rng.IntN(3)]
		}
	}
	w := fillWorld(tb, rng, config)
	w.fenced = rng.IntN(3) > 0
	for n := rng.IntN(2 + config.Width*config.Height/[]int{6, 40}[rng.IntN(2)]); n > 0 && w.fenced; n-- {
		w.editFences()
	}
	return w
}

// editFences builds or removes a thin wall, or on a grid of even width perhaps a ledge, along some cells.
func (w world) editFences() {
	if all := slices.Collect(w.Fences(w.Bounds())); len(all) > 0 && w.rng.IntN(4) == 0 {
		side := all[w.rng.IntN(len(all))]
		w.SetFence(side.From, side.To, false)
		w.SetFence(side.To, side.From, w.Width()%2 == 0 && w.rng.IntN(2) == 0)
		return
	}
	from, k, ledge := w.cell(), w.rng.IntN(6), w.Width()%2 == 0 && w.rng.IntN(2) == 0
	for range 1 + w.rng.IntN(5) {
		sides := slices.Collect(w.Sides(from))
		to := sides[k%len(sides)].To
		if w.SetFence(from, to, true); !ledge {
			w.SetFence(to, from, true)
		}
		from = sides[(k+1)%len(sides)].To
	}
}

func fillWorld(tb testing.TB, rng *rand.Rand, config nav.GridConfig) world {
	tb.Helper()
	w := world{newGrid(tb, config), rng, rng.IntN(2) == 0, rng.IntN(2) == 0, false}
	for range rng.IntN(2 + config.Width*config.Height/[]int{2, 8, 30}[rng.IntN(3)]) {
		w.edit()
	}
	return w
}

func newGrid(tb testing.TB, config nav.GridConfig) *nav.Grid {
	tb.Helper()
	grid, err := nav.NewGrid(config)
	if err != nil {
		tb.Fatal(err)
	}
	return grid
}

func (w world) cell() nav.Cell { return cell(w.rng.IntN(w.Width()), w.rng.IntN(w.Height())) }

func (w world) cells(most int) []nav.Cell {
	cells := make([]nav.Cell, 1+w.rng.IntN(most))
	for i := range cells {
		cells[i] = w.cell()
	}
	return cells
}

func (w world) point() nav.Vec { return w.Corner(w.cell()).Lerp(w.Corner(w.cell()), w.rng.Float64()) }

// size returns an agent's size in cells, and a radius of that size.
func (w world) size() (int, float64) {
	size := []int{1, 1, 1, 1, 2, 2, 3, 4}[w.rng.IntN(8)]
	if w.Hex() {
		size = 1
	}
	return size, (float64(size) - []float64{0, 0.2, 0.4, 0.9}[w.rng.IntN(4)]) / 2 * w.CellSize()
}

func (w world) edit() {
	if w.fenced && w.rng.IntN(3) == 0 {
		w.editFences()
		return
	}
	c := w.cell()
	area := rect(c.X, c.Y, c.X+1+w.rng.IntN(6), c.Y+1+w.rng.IntN(6)).Intersect(w.Bounds())
	switch kind := w.rng.IntN(24); {
	case kind == 0:
		w.SetBlockedRect(area, true)
	case kind == 1:
		w.SetBlockedRect(area, false)
	case kind == 2:
		w.Cover(area)
	case kind == 3:
		w.Uncover(area)
	case kind < 7 && w.costly:
		w.SetCostRect(area, []int{1, 2, 2, 3, 5, 255}[w.rng.IntN(6)])
	case kind < 9 && w.costly:
		w.SetCost(c, 1+w.rng.IntN(4))
	case kind < 11 && w.linked:
		w.editLinks()
	default:
		w.SetBlocked(c, kind < 21)
	}
}

func (w world) editLinks() {
	if links := slices.Collect(w.Links()); len(links) > w.rng.IntN(12) {
		link := links[w.rng.IntN(len(links))]
		w.RemoveLink(link.From, link.To)
		return
	}
	// A link that would end in a wall is refused, which is as good a draw as any.
	_ = w.AddLink(nav.Link{From: w.cell(), To: w.cell(), Cost: float64(1+w.rng.IntN(40)) / 4, TwoWay: w.rng.IntN(3) == 0})
}

func (w world) String() string {
	var b strings.Builder
	for _, c := range allCells(w.Grid) {
		if c.X == 0 {
			b.WriteByte('\n')
		}
		if w.Blocked(c) {
			b.WriteByte('#')
		} else {
			b.WriteByte(" .23456789"[min(w.Cost(c), 9)])
		}
	}
	var fences [][2]nav.Cell
	for side := range w.Fences(w.Bounds()) {
		fences = append(fences, [2]nav.Cell{side.From, side.To})
	}
	return fmt.Sprintf("%s\n%+v links %v fences %v", &b, w.Config(), slices.Collect(w.Links()), fences)
}

// seeds returns how many seeds a property test tries.
func seeds(usual uint64) uint64 {
	if testing.Short() {
		return usual/10 + 1
	}
	return usual
}

func sourcesAt(cells []nav.Cell) (sources []nav.Source) {
	for _, c := range cells {
		sources = append(sources, nav.Source{Cell: c})
	}
	return sources
}

func everyAlgorithm() []nav.Algorithm {
	return []nav.Algorithm{nav.Auto, nav.JPSPlus, nav.JPS, nav.AStar, nav.Dijkstra, nav.WeightedAStar, nav.Greedy, nav.BreadthFirst}
}
