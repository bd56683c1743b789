package nav_test

import (
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// BenchmarkWork times at most so many slices of a job, of so much work each.
const mostSlices, timedSlice = 100, 8192

// workload begins a job on a grid, and returns a function that does one slice of it.
type workload func(grid *nav.Grid, places []nav.Cell) (slice func() (did int, done bool))

// BenchmarkWork shows what a unit of work costs in each kind of job. Every round does the same slices, and
// each slice counts with its best time, so that a busy machine disturbs the figures little.
func BenchmarkWork(b *testing.B) {
	for _, name := range []string{"maps/Aftershock.map", "maps/TheFrozenSea.map", "maps/random512-20-0.map", "terrain/hills.txt"} {
		level, err := levels.Load(fixture.Shared(b, name), levels.Options{})
		if err != nil {
			b.Fatal(err)
		}
		rng, places := rand.New(rand.NewPCG(1, 1)), []nav.Cell{}
		start := largestRegion(level.Grid, rng)
		for range 5000 {
			c, _ := level.Grid.RandomReachable(start, 0, rng)
			places = append(places, c)
		}
		for _, job := range workloads() {
			b.Run(strings.TrimSuffix(path.Base(name), path.Ext(name))+"/"+job.name, func(b *testing.B) {
				var best []time.Duration
				work := 0
				for b.Loop() {
					slice := job.begin(level.Grid, places)
					work = 0
					for k, done := 0, false; !done && k < mostSlices; k++ {
						began, did := time.Now(), 0
						did, done = slice()
						if k == len(best) {
							best = append(best, math.MaxInt64)
						}
						best[k], work = min(best[k], time.Since(began)), work+did
					}
				}
				var total time.Duration
				for _, d := range best {
					total += d
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(total)/float64(work), "ns/unit")
				b.ReportMetric(total.Seconds()*1000, "ms")
				b.ReportMetric(slices.Max(best).Seconds()*1000, "worst-slice-ms")
			})
		}
	}
}

func largestRegion(grid *nav.Grid, rng *rand.Rand) (best nav.Cell) {
	hits := map[int]int{}
	for range 500 {
		if c := cell(rng.IntN(grid.Width()), rng.IntN(grid.Height())); !grid.Blocked(c) {
			if hits[grid.Region(c)]++; hits[grid.Region(c)] > hits[grid.Region(best)] {
				best = c
			}
		}
	}
	return best
}

type namedWorkload struct {
	name  string
	begin workload
}

func workloads() []namedWorkload {
	penalty := func(grid *nav.Grid, places []nav.Cell) nav.Query {
		danger := nav.NewInfluence(grid)
		for _, c := range places[:200] {
			_ = danger.Add(nav.Emitter{Cell: c, Strength: 20, Range: 16})
		}
		return nav.Query{Penalty: danger}
	}
	by := func(algorithm nav.Algorithm) workload {
		return searches(func(*nav.Grid, []nav.Cell) nav.Query { return nav.Query{Algorithm: algorithm} })
	}
	return []namedWorkload{
		{"jps+", by(nav.Auto)}, {"jps", by(nav.JPS)}, {"astar", by(nav.AStar)}, {"dijkstra", by(nav.Dijkstra)},
		{"bfs", by(nav.BreadthFirst)}, {"greedy", by(nav.Greedy)}, {"penalty", searches(penalty)},
		{"nearest", searches(func(_ *nav.Grid, places []nav.Cell) nav.Query { return nav.Query{Goals: places[2500:], Within: 8} })},
		{"field", fieldJob(1, 0, false)}, {"field-of-5000", fieldJob(5000, 0, false)}, {"field-in-range", fieldJob(20, 60, false)},
		{"flee", fieldJob(1, 0, true)}, {"field-under-edits", fieldUnderEdits},
		{"influence", influenceJob(func(j *nav.Job, m, _ *nav.Influence, e []nav.Emitter) { _ = j.Emit(m, e...) })},
		{"remember", influenceJob(func(j *nav.Job, m, o *nav.Influence, _ []nav.Emitter) { j.Remember(m, o, o, 0.5) })},
		{"sum", influenceJob(func(j *nav.Job, m, o *nav.Influence, _ []nav.Emitter) {
			j.Combine(m, nav.Term{Map: o, Weight: 1}, nav.Term{Map: m, Weight: 1})
		})},
		{"width", bakeJob(1, func(*nav.Grid, []nav.Cell) {})},
		{"large-edit", bakeJob(0, func(g *nav.Grid, _ []nav.Cell) {
			g.SetBlockedRect(rect(g.Width()/4, g.Height()/4, g.Width()/2, g.Height()/2), false)
		})},
		{"small-edits", bakeJob(0, func(g *nav.Grid, places []nav.Cell) {
			for _, c := range places[:100] {
				g.Cover(rect(c.X, c.Y, c.X+2, c.Y+2))
			}
		})},
		{"links", bakeJob(0, func(g *nav.Grid, places []nav.Cell) {
			for i, c := range places[1:] {
				_ = g.AddLink(nav.Link{From: places[i], To: c, Cost: 2000, TwoWay: true})
			}
		})},
		{"landmarks", landmarkJob(false)}, {"landmarks-under-edits", landmarkJob(true)},
		{"hierarchical", after(func(g *nav.Grid) { g.BakeHierarchy(0, -1) }, by(nav.Hierarchical))}, {"hierarchy", hierarchyJob},
		{"indexed", after(func(g *nav.Grid) { _ = g.BakeIndex() }, by(nav.Auto))}, {"index", indexJob},
	}
}

// searches runs one search after another, up to a total of work.
func searches(base func(*nav.Grid, []nav.Cell) nav.Query) workload {
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		finder, q, next, before, total := nav.NewFinder(grid), base(grid, places), 0, 0, 0
		for i := range 300 {
			finder.Find(places[2000+i], places[2001+i]) // to touch its memory
		}
		return func() (did int, done bool) {
			for did < timedSlice {
				if before == 0 {
					q.From, q.To, next = places[next%2000], places[next%2000+1], next+2
					finder.Start(q)
				}
				route := finder.Continue(timedSlice - did)
				if did, before = did+route.Work-before, route.Work; route.Status != nav.Pending {
					before = 0
				}
			}
			total += did
			return did, total > 24*timedSlice
		}
	}
}

func fieldJob(sources int, within float64, flee bool) workload {
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		var job nav.Job
		field, away := nav.NewField(grid), nav.NewField(grid)
		field.Range = within
		field.Compute(sourcesAt(places[:sources])...)
		if flee {
			_ = away.Flee(field, 0)
			_ = job.Flee(away, field, 0)
		} else {
			_ = job.Compute(field, sourcesAt(places[:sources])...)
		}
		return func() (int, bool) { return job.Run(timedSlice) }
	}
}

// underEdits edits a grid before each of the first slices of a job, which then takes the way that bears that.
func underEdits(grid *nav.Grid, at nav.Cell, slice func() (int, bool)) func() (int, bool) {
	for i := range 8 {
		slice()
		grid.SetCost(at, grid.Cost(at)+1-i%2*2)
		grid.Bake()
	}
	return slice
}

func fieldUnderEdits(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
	grid = bakedClone(grid)
	return underEdits(grid, places[9], fieldJob(1, 0, false)(grid, places))
}

func influenceJob(begin func(j *nav.Job, m, other *nav.Influence, emitters []nav.Emitter)) workload {
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		var job nav.Job
		var emitters []nav.Emitter
		for _, c := range places[:500] {
			emitters = append(emitters, nav.Emitter{Cell: c, Strength: 1, Range: 16})
		}
		m, other := nav.NewInfluence(grid), nav.NewInfluence(grid)
		_, _ = m.Add(emitters...), other.Add(emitters...)
		begin(&job, m, other, emitters)
		return func() (int, bool) { return job.Run(timedSlice) }
	}
}

func bakedClone(grid *nav.Grid) *nav.Grid {
	clone := grid.Clone()
	clone.Bake()
	return clone
}

func bakeJob(radius float64, edit func(*nav.Grid, []nav.Cell)) workload {
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		grid = bakedClone(grid)
		edit(grid, places)
		return func() (int, bool) { return grid.BakeSome(radius, timedSlice), grid.Baked(radius) }
	}
}

func landmarkJob(edited bool) workload {
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		grid = bakedClone(grid)
		grid.SetBlockedRect(rect(0, 0, 30, 30), !grid.Blocked(cell(9, 9)))
		grid.SetBlockedRect(rect(0, 0, 30, 30), !grid.Blocked(cell(9, 9)))
		grid.BakeSome(0, -1)
		slice := func() (int, bool) {
			did, more := grid.RefineSome(timedSlice)
			return did, !more
		}
		if edited {
			return underEdits(grid, places[9], slice)
		}
		return slice
	}
}

// after runs a job on a copy of the grid that has been prepared once.
func after(prepare func(*nav.Grid), job workload) workload {
	var prepared *nav.Grid
	return func(grid *nav.Grid, places []nav.Cell) func() (int, bool) {
		if prepared == nil {
			prepared = bakedClone(grid)
			prepare(prepared)
		}
		return job(prepared, places)
	}
}

func hierarchyJob(grid *nav.Grid, _ []nav.Cell) func() (int, bool) {
	grid = bakedClone(grid)
	return func() (int, bool) { return grid.BakeHierarchy(0, timedSlice), grid.HierarchyBaked(0) }
}

// indexJob rebuilds an index after the grid has got other walls. It takes many slices at once, so as to get to the end.
func indexJob(grid *nav.Grid, _ []nav.Cell) func() (int, bool) {
	walls, _ := grid.MarshalBinary()
	grid = grid.Clone()
	grid.SetBlockedRect(grid.Bounds(), true)
	_, _ = grid.BakeIndex(), grid.UnmarshalBinary(walls)
	grid.Bake()
	return func() (int, bool) {
		did, more := grid.RefineSome(16 * timedSlice)
		return did, !more
	}
}
