package pool

import "sync/atomic"

// task is a job that one helper runs while the caller goes on.
type task struct {
	run     func()
	state   atomic.Int32
	done    chan struct{}
	failure *failure
}

// The states of the task.
const (
	none int32 = iota
	posted
	taken
)

// Go has a helper run a job while the caller goes on, also with loops. The helper joins those when it is done.
// Call Wait before the next Go or Close. The job must not call the pool.
func (p *Pool) Go(job func()) {
	p.task.run = job
	if p.task.state.Store(posted); len(p.helpers) > 0 {
		p.rouse(&p.helpers[len(p.helpers)-1])
	}
}

// Wait returns when the job of Go, if any, is done. It runs it if no helper has begun to. If the job has
// panicked, Wait panics with the same value.
func (p *Pool) Wait() {
	t := &p.task
	switch t.state.Swap(none) {
	case posted:
		t.run()
	case taken:
		poll(func() bool { return len(t.done) > 0 })
		<-t.done
		t.failure.raise()
	}
}

// serve runs the task on a helper, unless another has taken it. It reports false if that has panicked, which
// ends the helper.
func (t *task) serve(h *helper) (done bool) {
	if t.state.Load() != posted || !t.state.CompareAndSwap(posted, taken) {
		return true
	}
	defer func() {
		if t.failure = nil; !done {
			t.failure = &failure{recover()}
			h.state.Store(gone)
		}
		t.done <- struct{}{}
	}()
	t.run()
	return true
}
