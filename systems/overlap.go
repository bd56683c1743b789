package systems

import (
	"github.com/archenav/arche-nav/systems/internal/budget"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// worthLeaving is the work from which a job repays waking another worker: about a tenth of a millisecond.
const worthLeaving = 2000

// leftJob is a job that only one worker can do: the repair of the grids' tables, or the refresh of fields.
// Within Plugin.Update, where no game code comes between the systems, another worker does it while they get on
// with whatever does not depend on it. The results are the same as if they had waited.
type leftJob struct {
	writes plan.Busy
	run    func() // touches nothing of the world, the budget or the stats
	finish func() // follows on the caller's goroutine
	work   int    // of its latest run
}

// mayLeave reports whether a job is worth leaving to another worker, and may be.
func (e *env) mayLeave(job *leftJob) bool {
	return e.overlaps && job.work >= worthLeaving && e.pool.Workers() > 1
}

// do runs a job, or leaves it to another worker.
func (e *env) do(job *leftJob, leave bool) {
	if leave {
		e.left = job
		e.pool.Go(job.run)
		return
	}
	job.run()
	job.finish()
}

// Busy implements plan.Scene.
func (e *env) Busy() plan.Busy {
	if e.left == nil {
		return plan.Idle
	}
	return e.left.writes
}

// catchUp finishes the job that was left, if there is one.
func (e *env) catchUp() {
	if job := e.left; job != nil {
		e.left = nil
		e.pool.Wait()
		job.finish()
	}
}

// Await implements plan.Scene.
func (e *env) Await() int {
	if e.catchUp(); e.searching == 0 {
		e.searching = e.ledger.Open(budget.Searches)
	}
	return e.searching
}
