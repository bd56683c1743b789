package nav_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

var mixRounds = flag.Uint64("mixes", 1, "how many grids to try for each mix of rules, fences, costs and links")

// everyRules lists all rules that differ in their moves or prices.
func everyRules() (all []nav.GridConfig) {
	for _, pay := range []bool{false, true} {
		all = append(all, nav.GridConfig{FourWay: true, PayOnEntry: pay})
		for corners := range nav.SqueezeCorners + 1 {
			all = append(all, nav.GridConfig{Corners: corners, PayOnEntry: pay}, nav.GridConfig{Corners: corners, EqualSteps: true, PayOnEntry: pay})
		}
		for hex := nav.HexOddRows; hex <= nav.HexEvenColumns; hex++ {
			all = append(all, nav.GridConfig{Hex: hex, PayOnEntry: pay})
		}
	}
	return all
}

// mixes is the number of ways to have costs, links, and no fences, thin walls or ledges too.
const mixes = 2 * 2 * 3

// mixedWorld returns a world that surely has what a mix names.
func mixedWorld(tb testing.TB, config nav.GridConfig, mix int, seed uint64) world {
	tb.Helper()
	rng, fences := rand.New(rand.NewPCG(seed, uint64(mix))), mix/4
	config.Width, config.Height = 6+2*rng.IntN(6)+fences%2, 5+rng.IntN(10) // an even width has ledges
	w := world{newGrid(tb, config), rng, mix&1 != 0, mix&2 != 0, fences > 0}
	for range config.Width * config.Height / []int{3, 10}[rng.IntN(2)] {
		w.edit()
	}
	for w.costly && w.CostBound() == 1 || w.linked && len(slices.Collect(w.Links())) == 0 ||
		w.fenced && !slices.ContainsFunc(slices.Collect(w.Fences(w.Bounds())), func(s nav.Side) bool { return thinWall(w.Grid, s.From, s.To) == (fences == 1) }) {
		w.edit()
	}
	return w
}

func TestEveryMixEqualsPlainDijkstraUnderEdits(t *testing.T) {
	t.Parallel()
	for i, config := range everyRules() {
		for n := range mixes * *mixRounds {
			w := mixedWorld(t, config, int(n%mixes), n<<8|uint64(i))
			finder, field, flee := nav.NewFinder(w.Grid), nav.NewField(w.Grid), nav.NewField(w.Grid)
			for round := range 2 {
				for _, err := range []error{
					w.CheckTables(round == 0), checkSearches(w, finder), checkFields(w, field, flee),
					checkSteps(w), checkRegions(w), checkInfluence(w), checkTurn(w, finder),
				} {
					if err != nil {
						t.Fatalf("mix %d, round %d: %v%v", n, round, err, w)
					}
				}
				for range 1 + w.rng.IntN(5) {
					w.edit()
				}
			}
		}
	}
}

func checkSteps(w world) error {
	size, radius := w.size()
	ref := reference{grid: w.Grid, size: size}
	for _, from := range w.cells(12) {
		want := map[nav.Step]float64{}
		for _, to := range allCells(w.Grid) {
			for link, cost := range map[bool]float64{false: ref.step(from, to), true: ref.link(from, to)} {
				if !math.IsInf(cost, 1) {
					want[nav.Step{Cell: to, Link: link}] = cost
				}
			}
		}
		for step, cost := range w.Steps(from, radius) {
			if !near(cost, want[step]) {
				return fmt.Errorf("from %v, size %d: %+v costs %v, want %v", from, size, step, cost, want[step])
			}
			delete(want, step)
		}
		if len(want) > 0 {
			return fmt.Errorf("from %v, size %d: Steps lacks %v", from, size, want)
		}
	}
	return nil
}

// checkRegions checks that a region is the cells that steps join which can be taken both ways.
func checkRegions(w world) error {
	ref, from := reference{grid: w.Grid}, w.cell()
	joined, dist := map[nav.Cell]bool{from: ref.open(from)}, ref.flood(nav.Source{Cell: from})
	for todo := []nav.Cell{from}; len(todo) > 0; todo = todo[1:] {
		for i := range 9 {
			if c := cell(todo[0].X+i%3-1, todo[0].Y+i/3-1); !joined[c] && !math.IsInf(ref.step(todo[0], c)+ref.step(c, todo[0]), 1) {
				joined[c], todo = true, append(todo, c)
			}
		}
	}
	for _, c := range allCells(w.Grid) {
		if same := w.Region(c) == w.Region(from) && ref.open(c); same != joined[c] || w.Reachable(from, c, 0) == math.IsInf(dist.At(c), 1) {
			return fmt.Errorf("%v is in region %d and %v in %d; the way costs %v", from, w.Region(from), c, w.Region(c), dist.At(c))
		}
	}
	return nil
}

func checkInfluence(w world) error {
	m, e := nav.NewInfluence(w.Grid), nav.Emitter{Cell: w.cell(), Strength: 5, Range: 1 + w.rng.Float64()*15}
	if err := m.Add(e); err != nil {
		return err
	}
	ref := reference{grid: w.Grid}
	dist := ref.flood(nav.Source{Cell: e.Cell})
	for _, c := range allCells(w.Grid) {
		if want := e.Strength * max(1-dist.At(c)/e.Range, 0); math.Abs(m.At(c)-want) > 1e-4 {
			return fmt.Errorf("influence of %+v at %v is %v, want %v", e, c, m.At(c), want)
		}
		from := w.Center(c)
		if to := from.Add(m.Direction(from).Scale(0.6)); ref.open(c) && climbs(w.Grid, from, to) {
			return fmt.Errorf("influence of %+v leads from %v over a fence to %v", e, c, to)
		}
	}
	return nil
}

// checkTurn checks a move range, its previews and searches, among other units.
func checkTurn(w world, finder *nav.Finder) error {
	size, radius := w.size()
	from, budget := w.cell(), float64(w.rng.IntN(16))
	others := nav.Occupied{Blocking: append(w.cells(12), cell(-1, 3)), Passable: append(w.cells(12), from)}
	if w.rng.IntN(4) == 0 {
		others = nav.Occupied{}
	}
	overlaps := func(units []nav.Cell) func(nav.Cell) bool {
		under := func(mover, c nav.Cell) bool {
			return rect(mover.X-size/2, mover.Y-size/2, mover.X-size/2+size, mover.Y-size/2+size).Contains(c)
		}
		return func(at nav.Cell) bool {
			return slices.ContainsFunc(units, func(c nav.Cell) bool { return under(at, c) && !under(from, c) })
		}
	}
	ref, taken := reference{grid: w.Grid, size: size, occupied: overlaps(others.Blocking)}, overlaps(slices.Concat(others.Blocking, others.Passable))
	dist := ref.flood(nav.Source{Cell: from})
	ends := slices.DeleteFunc(allCells(w.Grid), func(c nav.Cell) bool { return math.IsInf(dist.At(c), 1) || taken(c) })
	check := func(what string, route nav.Route, to nav.Cell, want bool) error {
		if (route.Status == nav.Found) != want || want && (!near(route.Cost, dist.At(to)) || route.Cells[0] != from || route.Cells[len(route.Cells)-1] != to) {
			return fmt.Errorf("%s from %v to %v, size %d, among %v: %+v, want a cost of %v", what, from, to, size, others, route, dist.At(to))
		}
		return ref.check(route)
	}

	reached := finder.MoveRangeAmong(from, budget, radius, others)
	for _, c := range allCells(w.Grid) {
		want := slices.Contains(ends, c) && dist.At(c) <= budget+1e-6
		if err := check("preview", finder.RouteTo(c), c, want); err != nil {
			return err
		}
		if slices.ContainsFunc(reached, func(r nav.Reached) bool { return r.Cell == c && near(r.Cost, dist.At(c)) }) != want {
			return fmt.Errorf("range %v from %v, size %d, among %v: %v is wrong in %v", budget, from, size, others, c, reached)
		}
	}
	for _, algorithm := range []nav.Algorithm{nav.Auto, nav.JPSPlus, nav.JPS, nav.AStar, nav.Dijkstra, nav.Hierarchical} {
		q := nav.Query{From: from, To: w.cell(), Radius: radius, Occupied: others, Algorithm: algorithm}
		if err := check(algorithm.String(), finder.Search(q), q.To, slices.Contains(ends, q.To)); err != nil || len(ends) == 0 {
			return err
		}
		q.Partial = true
		route, least := finder.Search(q), math.Inf(1)
		for _, c := range ends {
			least = min(least, cellGap(w.Grid, c, q.To))
		}
		if n := len(route.Cells); n == 0 || !slices.Contains(ends, route.Cells[n-1]) || cellGap(w.Grid, route.Cells[n-1], q.To) != least || ref.check(route) != nil {
			return fmt.Errorf("%+v: %+v does not end as near as it can, at %v", q, route, least)
		}
	}
	return nil
}

func TestAFieldsDirectionLeadsHomeUnderAnyRules(t *testing.T) {
	t.Parallel()
	for i, config := range everyRules() {
		for n := range mixes * *mixRounds {
			w := mixedWorld(t, config, int(n%mixes)&^2, n<<8|uint64(i))
			field, home := nav.NewField(w.Grid), w.cell()
			if err := field.Compute(nav.Source{Cell: home}); err != nil {
				t.Fatal(err)
			}
			for _, start := range w.cells(6) {
				p, c := w.Center(start), start
				for steps := 0; c != home && !math.IsInf(field.At(start), 1); steps++ {
					next := p.Add(field.Direction(p).Scale(0.11))
					if step, _ := field.Next(c); config.Corners == nav.SqueezeCorners && w.Blocked(cell(c.X, step.Cell.Y)) && w.Blocked(cell(step.Cell.X, c.Y)) {
						p, c = w.Center(step.Cell), step.Cell
						continue
					}
					if c, _ = w.CellAt(next); steps > 3000 || climbs(w.Grid, p, next) || w.Blocked(c) {
						t.Fatalf("mix %d: from %v to %v, step %d leads from %v to %v%v", n, start, home, steps, p, next, w)
					}
					p = next
				}
			}
		}
	}
}
