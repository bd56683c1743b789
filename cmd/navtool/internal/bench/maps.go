package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// Map is a grid to measure on.
type Map struct {
	Name string
	grid *nav.Grid
	// trips are those of the map's scenario file, or else seeded random ones.
	trips []trip
	// places are the cells of the largest region, shuffled.
	places []nav.Cell
	// game says that the map counts towards the mean: it is not synthetic and has no terrain costs.
	game bool
	// hard says that jumps gain little: a tenth of its open cells are jump points.
	hard bool
}

type trip struct{ from, to nav.Cell }

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// Builtin returns the built-in levels.
func Builtin() (maps []Map, err error) {
	for _, name := range levels.BuiltinNames() {
		level, err := levels.Builtin(name)
		if err != nil {
			return nil, err
		}
		maps = append(maps, newMap(name, level.Grid))
	}
	return maps, nil
}

// Add adds a map or a replay, or those of a folder: its Moving AI maps, or if it has none, its text levels.
// On a Moving AI map with no scenario file, swamp costs 3.
func (o *Options) Add(path string) error {
	files, err := filesAt(path)
	if err != nil {
		return err
	}
	for _, file := range files {
		if isReplay(file) {
			replay, err := loadReplay(file)
			if err != nil {
				return err
			}
			o.Replays = append(o.Replays, replay)
			continue
		}
		m, err := loadMap(file)
		if err != nil {
			return err
		}
		o.Maps = append(o.Maps, m)
	}
	return nil
}

func filesAt(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	extension := ".txt"
	has := func(entry fs.DirEntry, extension string) bool {
		return strings.EqualFold(filepath.Ext(entry.Name()), extension)
	}
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return has(entry, ".map") }) {
		extension = ".map"
	}
	for _, entry := range entries {
		if file := filepath.Join(path, entry.Name()); has(entry, extension) || isReplay(file) {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no .map or .txt file, and no .scen file of version 2", path)
	}
	return files, nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func loadMap(path string) (Map, error) {
	var options levels.Options
	scenarios, err := levels.LoadScenarios(path + ".scen")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Map{}, err
	}
	if err != nil && strings.EqualFold(filepath.Ext(path), ".map") {
		options.Legend = levels.Legend{"S": 3}
	}
	level, err := levels.Load(path, options)
	if err != nil {
		return Map{}, err
	}
	m := newMap(stem(path), level.Grid)
	if len(m.places) < 2 {
		return m, fmt.Errorf("%s has no two cells that reach each other", path)
	}
	if len(scenarios) > 0 {
		m.trips = m.trips[:0]
	}
	for _, s := range scenarios {
		if !m.grid.Reachable(s.From, s.To, 0) {
			return m, fmt.Errorf("%s.scen: line %d: the map has no route from %v to %v", path, s.Line, s.From, s.To)
		}
		m.trips = append(m.trips, trip{s.From, s.To})
	}
	// Scenario files run from short routes to long ones; shuffled, any part of them is a fair sample.
	seeded().Shuffle(len(m.trips), func(i, j int) { m.trips[i], m.trips[j] = m.trips[j], m.trips[i] })
	return m, nil
}

func newMap(name string, grid *nav.Grid) Map {
	// The baselines know no links.
	for _, link := range slices.Collect(grid.Links()) {
		grid.RemoveLink(link.From, link.To)
	}
	m := Map{Name: name, grid: grid, game: true}
	for _, synthetic := range []string{"random", "maze", "room"} {
		m.game = m.game && !strings.Contains(strings.ToLower(name), synthetic)
	}
	regions := make([][]nav.Cell, grid.Regions())
	for c := range cells(grid) {
		if region := grid.Region(c); region >= 0 {
			if regions[region] = append(regions[region], c); len(regions[region]) > len(m.places) {
				m.places = regions[region]
			}
			m.game = m.game && grid.Cost(c) == 1
		}
	}
	m.hard = 10*jumpPoints(grid, m.places) > len(m.places)
	rng := seeded()
	rng.Shuffle(len(m.places), func(i, j int) { m.places[i], m.places[j] = m.places[j], m.places[i] })
	for i := 0; i < 1000 && len(m.places) > 0; i++ {
		m.trips = append(m.trips, trip{m.place(rng), m.place(rng)})
	}
	return m
}

// jumpPoints counts the cells that lie just below a jump point.
func jumpPoints(grid *nav.Grid, places []nav.Cell) (count int) {
	for _, c := range places {
		if grid.Jumps(c)[0] == 1 {
			count++
		}
	}
	return count
}

func (m Map) place(rng *rand.Rand) nav.Cell { return m.places[rng.IntN(len(m.places))] }

func cells(grid *nav.Grid) func(func(nav.Cell) bool) {
	return func(yield func(nav.Cell) bool) {
		for i := range grid.Width() * grid.Height() {
			if !yield(nav.Cell{X: i % grid.Width(), Y: i / grid.Width()}) {
				return
			}
		}
	}
}

// crowdMap returns the map for the ECS: Aftershock if it is there, or else the roomiest.
func (r *run) crowdMap() Map {
	if i := slices.IndexFunc(r.Maps, func(m Map) bool { return m.Name == "Aftershock" }); i >= 0 {
		return r.Maps[i]
	}
	return slices.MaxFunc(r.Maps, func(a, b Map) int { return len(a.places) - len(b.places) })
}

// suburb returns an unbaked square grid with houses scattered at the same density whatever its side.
func suburb(side int) (*nav.Grid, error) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: side, Height: side})
	rng := seeded()
	for i := 0; i < side*side/1000 && err == nil; i++ {
		corner := nav.Cell{X: rng.IntN(side), Y: rng.IntN(side)}
		house := nav.Rect{Min: corner, Max: nav.Cell{X: corner.X + 6 + rng.IntN(18), Y: corner.Y + 6 + rng.IntN(18)}}
		err = grid.SetBlockedRect(house.Intersect(grid.Bounds()), true)
	}
	return grid, err
}

// means keeps the geometric mean of each column over some of the maps.
type means struct {
	logs  [8]float64
	count int
}

func (g *means) add(counts bool, ratios ...float64) {
	if counts {
		g.count++
		for i, r := range ratios {
			g.logs[i] += math.Log(r)
		}
	}
}

func (g *means) of(column int) float64 { return math.Exp(g.logs[column] / float64(g.count)) }

func same(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-3 }
