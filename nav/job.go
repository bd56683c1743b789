package nav

import "github.com/archenav/arche-nav/nav/internal/work"

// What a cell of an influence map costs, in grains: to clear, as a term of a sum, and in other passes.
const clearGrains, termGrains, passGrains = 1, 1, 5

// Job fills a [Field] or an [Influence] a slice at a time, so that a large one can be spread over ticks.
// Give it a task by any method but Run, which replaces any earlier one; then call [Job.Run] until it is done.
// The zero value has nothing to do, and a Job allocates nothing once warm.
//
// Until then a Field has no values and an Influence only some: fill a spare one, and swap. The maps that
// a task reads must not change meanwhile, but the grid may. Each cell then counts as it was at some time
// during the task, as in a field that was computed before an edit. If the grid is loaded anew, the task
// ends with an empty map.
type Job struct {
	task     task
	grid     *Grid
	loads    int
	meter    work.Meter
	steps    work.Steps
	emitting work.Steps

	field, threat *Field
	into, a, b    *Influence
	factor        float64
	terms         []Term
	emitters      []Emitter
	emitted       int
}

type task uint8

const (
	noTask task = iota
	computeTask
	fleeTask
	emitTask
	rememberTask
	combineTask
	tensionTask
)

// Compute begins [Field.Compute], and returns its error.
func (j *Job) Compute(f *Field, sources ...Source) error {
	begun, err := f.beginCompute(sources)
	j.beginField(computeTask, f, begun)
	return err
}

// Flee begins [Field.Flee], and returns its error.
func (j *Job) Flee(f, threat *Field, factor float64) error {
	begun, err := f.beginFlee(threat, factor)
	j.beginField(fleeTask, f, begun)
	j.threat, j.factor = threat, factor
	return err
}

// Emit begins [Influence.Clear] and then [Influence.Add], and returns the error of that.
func (j *Job) Emit(m *Influence, emitters ...Emitter) (firstError error) {
	j.beginInfluence(emitTask, m)
	for i, e := range emitters {
		if err := m.check(e); err == nil {
			j.emitters = append(j.emitters, e)
		} else if firstError == nil {
			firstError = emitterError(err, i)
		}
	}
	return firstError
}

// Remember begins to set m to what [Influence.Remember] would make of past.
func (j *Job) Remember(m, past, now *Influence, keep float64) {
	j.beginInfluence(rememberTask, m)
	j.a, j.b, j.factor = past, now, keep
}

// Combine begins [Influence.Combine].
func (j *Job) Combine(m *Influence, terms ...Term) {
	j.beginInfluence(combineTask, m)
	j.terms = append(j.terms, terms...)
}

// Tension begins [Influence.Tension].
func (j *Job) Tension(m, a, b *Influence) {
	j.beginInfluence(tensionTask, m)
	j.a, j.b = a, b
}

func (j *Job) begin(t task, grid *Grid) {
	*j = Job{task: t, grid: grid, loads: grid.loads, terms: j.terms[:0], emitters: j.emitters[:0]}
}

func (j *Job) beginField(t task, f *Field, begun bool) {
	if !begun {
		t = noTask
	}
	j.begin(t, f.grid)
	j.field, f.progress.afresh = f, true
}

func (j *Job) beginInfluence(t task, m *Influence) {
	m.fit()
	j.begin(t, m.grid)
	j.into = m
}

// Run does about the given work at most, in the units of [Route.Work]; a negative one is no limit. That
// includes any baking that the task needs. It returns the work that it did, and whether the task is done.
//
// On a grid that is baked and not edited, how far a task has got depends only on the sum of the work that
// Run has returned. To restore a task, begin it again and give it that sum.
func (j *Job) Run(work int) (did int, done bool) {
	if j.task != noTask && j.grid.loads != j.loads {
		if j.task = noTask; j.into != nil {
			j.into.fit()
			j.into.Clear()
		}
	}
	if j.task == noTask {
		return 0, true
	}
	var cs *configSpace
	if size := j.size(); size > 0 {
		if cs, did = j.grid.spaceWithin(size, work); cs == nil {
			return did, false
		}
	}
	before := j.meter.Units()
	j.meter.Allow(remainder(work, did))
	if done = j.advance(cs); done {
		j.task = noTask
	}
	return did + j.meter.Units() - before, done
}

// size returns the size of agent whose tables the task reads, or 0.
func (j *Job) size() int {
	switch j.task {
	case computeTask, fleeTask:
		return j.field.shape.size
	case emitTask:
		return 1
	}
	return 0
}

func (j *Job) advance(cs *configSpace) bool {
	switch j.task {
	case computeTask:
		return j.field.compute(cs, &j.meter)
	case fleeTask:
		return j.field.flee(cs, j.threat, j.factor, &j.meter)
	}
	s := &j.steps
	return s.Resume(&j.meter) && s.Ranges(len(j.into.values), j.pass) && s.Until(func() bool {
		for j.emitted < len(j.emitters) && j.into.add(cs, j.emitters[j.emitted], &j.emitting, &j.meter) {
			j.emitted++
		}
		return j.emitted == len(j.emitters)
	})
}

// pass does to some cells of an influence map what the task does to all.
func (j *Job) pass(from, to int) (grains int) {
	switch j.task {
	case rememberTask:
		j.into.remember(j.a, j.b, j.factor, from, to)
	case combineTask:
		j.into.combine(j.terms, from, to)
		return termGrains * len(j.terms) * (to - from)
	case tensionTask:
		j.into.tension(j.a, j.b, from, to)
	default:
		clear(j.into.values[from:to])
		return clearGrains * (to - from)
	}
	return passGrains * (to - from)
}
