package nav_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archenav/arche-nav/nav"
)

// longestStep bounds, in these tests, the work by which a slice passes its limit.
const longestStep = 1500

func TestTablesBakedInSlicesUnderEditsEqualAFreshBake(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(60) {
		w := newWorld(t, seed, 80)
		for round := range 6 {
			for range 30 {
				for range w.rng.IntN(3) {
					w.edit()
				}
				_, radius := w.size()
				w.BakeSome(radius, 1+w.rng.IntN(400))
				w.RefineSome(1 + w.rng.IntN(2000))
			}
			if err := w.CheckTables(false); err != nil {
				t.Fatalf("seed %d, round %d: %v%v", seed, round, err, w)
			}
		}
	}
}

func TestBakeSomeKeepsToItsWork(t *testing.T) {
	w := fillWorld(t, rand.New(rand.NewPCG(3, 3)), nav.GridConfig{Width: 300, Height: 300})
	bake := func(radius float64) (calls int) {
		for ; !w.Baked(radius); calls++ {
			if did := w.BakeSome(radius, 1000); did > 1000+longestStep {
				t.Fatalf("radius %v: a slice did %d", radius, did)
			}
		}
		return calls
	}
	first, wide := bake(0), bake(2)
	w.SetBlockedRect(rect(20, 20, 200, 200), true)
	if large := bake(2); min(first, wide, large) < 10 {
		t.Errorf("the first bake took %d slices, a width %d and a large edit %d", first, wide, large)
	}
}

func TestBakeSomeCatchesUpWithSteadyEdits(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 200, Height: 200})
	grid.Bake()
	for tick := range 80 {
		grid.SetBlockedRect(rect(50, 50, 100, 100), tick%2 == 0)
		if grid.BakeSome(0, 100); tick >= 70 && !grid.Baked(0) {
			t.Fatalf("tick %d: the tables are behind", tick)
		}
	}
}

func TestALinkOrACoverCostsWhatItTouches(t *testing.T) {
	const side = 400
	cost := func(links int) int {
		grid := newGrid(t, nav.GridConfig{Width: side, Height: side})
		grid.SetBlockedRect(rect(20, 0, 21, side), true)
		grid.SetBlockedRect(rect(0, 20, side, 21), true)
		for i := range links {
			_ = grid.AddLink(nav.Link{From: cell(40+i%300, 40+i/300*9), To: cell(41+i%300, 45+i/300*9), Cost: 9})
		}
		grid.BakeSome(0, -1)
		_ = grid.AddLink(nav.Link{From: cell(3, 3), To: cell(30, 5), Cost: 40})
		grid.Cover(rect(8, 8, 10, 10))
		return grid.BakeSome(0, -1)
	}
	if few, many := cost(0), cost(10_000); many > few*5/4 {
		t.Errorf("%d work among 10,000 links, and %d with none", many, few)
	}
}

func TestLandmarksSettleAmongMovingCovers(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 150, Height: 150})
	place := func(i, tick int) nav.Rect {
		x, y := (i*37+tick)%145, i*5
		return rect(x, y, x+3, y+3)
	}
	late := 0
	for tick := range 160 {
		for i := range 30 {
			if grid.Cover(place(i, tick)); tick > 0 {
				grid.Uncover(place(i, tick-1))
			}
		}
		grid.BakeSome(0, -1)
		if did, _ := grid.RefineSome(4000); tick >= 100 {
			late += did
		}
	}
	if err := grid.CheckTables(false); err != nil || late > 0 || grid.ValidLandmarks() < 8 {
		t.Fatalf("%d landmarks, %d work at the end: %v", grid.ValidLandmarks(), late, err)
	}
	for grid.Refine(); grid.Refine(); {
		continue
	}
	if err := grid.CheckTables(true); err != nil {
		t.Errorf("once the covers stand still: %v", err)
	}
}

func TestAFieldHeedsNewWallsWithoutBaking(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(60) {
		w := newWorld(t, seed, 30)
		field := nav.NewField(w.Grid)
		_, field.Radius = w.size()
		field.Compute(sourcesAt(w.cells(3))...)
		w.BakeSome(0, 0)
		w.linked = false // a new link counts only once it is baked
		for range 5 {
			w.edit()
		}
		for link := range w.Links() {
			w.RemoveLink(link.From, link.To)
			break
		}
		baked := w.Baked(field.Radius)
		read := func() (all string) {
			for _, c := range allCells(w.Grid) {
				step, ok := field.Next(c)
				free, _ := w.NearestFree(w.Center(c), field.Radius)
				all += fmt.Sprintln(step, ok, field.Direction(w.Center(c).Add(vec(0.2, -0.1))), free)
			}
			return all
		}
		before := read()
		if w.Baked(field.Radius) != baked {
			t.Fatalf("seed %d: reading the field baked the grid", seed)
		}
		if w.Bake(); read() != before {
			t.Fatalf("seed %d: the field leads another way once the grid is baked%v", seed, w)
		}
	}
}

// finish runs a job in slices of random size, with something between them, and returns its work.
func (w world) finish(t *testing.T, job *nav.Job, between func()) (total int) {
	for range 100_000 {
		limit := 1 + w.rng.IntN(60)
		did, done := job.Run(limit)
		if total += did; between == nil && did > limit+longestStep {
			t.Fatalf("a slice of %d did %d", limit, did)
		}
		if done {
			return total
		} else if between != nil {
			between()
		}
	}
	t.Fatal("the job does not end")
	return 0
}

func TestAJobGivesWhatThePlainCallDoesForTheSameWork(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(100) {
		w := newWorld(t, seed, 60)
		var fields [4]*nav.Field
		var maps [6]*nav.Influence
		_, radius := w.size()
		for i := range fields {
			fields[i] = nav.NewField(w.Grid)
			fields[i].Radius, fields[i].Range = radius, float64(seed%2*15)
		}
		for i := range maps {
			maps[i] = nav.NewInfluence(w.Grid)
		}
		sources := sourcesAt(w.cells(40))
		emitters := []nav.Emitter{{Cell: w.cell(), Strength: 2, Range: 30}, {Cell: w.cell(), Strength: -1, Range: 5}}
		terms := []nav.Term{{Map: maps[0], Weight: 2}, {Map: maps[2], Weight: -0.5}}
		fields[0].Compute(sources...)
		_ = fields[2].Flee(fields[0], 0)
		_ = maps[0].Add(emitters...)
		_ = maps[2].Add(emitters[1])
		maps[3].Combine(terms...)
		maps[4].Tension(maps[0], maps[3])
		maps[5].Combine(nav.Term{Map: maps[0], Weight: 1})
		maps[5].Remember(maps[2], 0.5)
		var job nav.Job
		for i, task := range []struct {
			begin     func()
			got, want nav.Sampler
		}{
			{func() { _ = job.Compute(fields[1], sources...) }, fields[1], fields[0]},
			{func() { _ = job.Flee(fields[3], fields[0], 0) }, fields[3], fields[2]},
			{func() { _ = job.Emit(maps[1], emitters...) }, maps[1], maps[0]},
			{func() { job.Combine(maps[1], terms...) }, maps[1], maps[3]},
			{func() { job.Tension(maps[1], maps[0], maps[3]) }, maps[1], maps[4]},
			{func() { job.Remember(maps[1], maps[0], maps[2], 0.5) }, maps[1], maps[5]},
		} {
			task.begin()
			atOnce, _ := job.Run(-1)
			task.begin()
			if sliced := w.finish(t, &job, nil); sliced != atOnce {
				t.Fatalf("seed %d, task %d: %d work in slices, %d at once", seed, i, sliced, atOnce)
			}
			for _, c := range allCells(w.Grid) {
				if got, want := task.got.At(c), task.want.At(c); got != want {
					t.Fatalf("seed %d, task %d: %v is %v, want %v", seed, i, c, got, want)
				}
			}
		}
	}
}

// With an edit after every slice, each value lies between those of the grid with all walls that there
// ever were, and with only those that there always were.
func TestAFieldThatIsComputedUnderEditsHasNoHoles(t *testing.T) {
	t.Parallel()
	for seed := range mixedSeeds(100) {
		w := newWorld(t, seed, 50)
		most, fewest := w.Clone(), w.Clone()
		note := func() {
			for _, c := range allCells(w.Grid) {
				most.SetBlocked(c, most.Blocked(c) || w.Blocked(c))
				fewest.SetBlocked(c, fewest.Blocked(c) && w.Blocked(c))
			}
		}
		note()
		w.Bake()
		field, sources := nav.NewField(w.Grid), sourcesAt(w.cells(2))
		var job nav.Job
		_ = job.Compute(field, sources...)
		w.finish(t, &job, func() {
			if !math.IsInf(field.At(sources[0].Cell), 1) {
				t.Fatalf("seed %d: half a field can be read", seed)
			}
			w.SetBlocked(w.cell(), w.rng.IntN(2) == 0)
			note()
			w.Bake()
		})
		upper := reference{grid: most, size: 1, backward: true}.flood(sources...)
		lower := reference{grid: fewest, size: 1, backward: true}.flood(sources...)
		for _, c := range allCells(w.Grid) {
			if got := field.At(c); got > upper.At(c)+1e-3 || got < lower.At(c)-1e-3 {
				t.Fatalf("seed %d: %v is %v, want %v to %v%v", seed, c, got, lower.At(c), upper.At(c), w)
			}
		}
	}
}

func TestAJobEndsWhenItsGridIsLoadedAnew(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 90, Height: 90})
	field, influence := nav.NewField(grid), nav.NewInfluence(grid)
	var jobs [2]nav.Job
	_ = jobs[0].Compute(field, nav.Source{})
	_ = jobs[1].Emit(influence, nav.Emitter{Strength: 1, Range: 200})
	grid.Bake()
	for i := range jobs {
		jobs[i].Run(200)
	}
	if err := grid.UnmarshalBinary(save(t, newGrid(t, nav.GridConfig{Width: 5, Height: 5}))); err != nil {
		t.Fatal(err)
	}
	for i := range jobs {
		if _, done := jobs[i].Run(1); !done || !math.IsInf(field.At(cell(0, 0)), 1) || i == 1 && influence.At(cell(0, 0)) != 0 {
			t.Errorf("job %d goes on, or has left values", i)
		}
	}
}
