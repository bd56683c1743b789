// Package pool runs loops on several goroutines, many times a tick, without allocating.
package pool

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// Waking a sleeping thread takes longer than many loops do, so a goroutine that runs out
	// of work first polls for this long.
	pollTime = 200 * time.Microsecond
	// A helper that has slept this long ends, so a pool that nobody closes leaks nothing.
	idleTime = 250 * time.Millisecond
)

// The gate is one word: the number of the latest loop, whether helpers may still join it,
// and how many are in it.
const (
	gateInside = 1<<31 - 1
	gateOpen   = 1 << 31
	gateRound  = 1 << 32
)

// The states of a helper.
const (
	gone int32 = iota
	awake
	asleep
)

// Job handles the items from lo up to hi. No two calls at a time have the same worker number,
// so it can index scratch memory. Which worker gets which items varies from run to run.
type Job func(worker, lo, hi int)

// Pool is the calling goroutine and its helpers. Its methods are for one goroutine at a time.
type Pool struct {
	helpers []helper
	running sync.WaitGroup
	closing atomic.Bool
	left    chan struct{} // the last helper has left a closed loop

	job     Job
	grain   int
	shares  []share // of the running loop
	failure atomic.Pointer[failure]

	_    [64]byte // keeps the pollers of gate off the fields above
	gate atomic.Uint64
	task task
	_    [64]byte
}

// failure is what a job panicked with on a helper, or nil if it ended its goroutine.
type failure struct{ value any }

// raise does the same on the calling goroutine, unless f is nil.
func (f *failure) raise() {
	if f != nil && f.value != nil {
		panic(f.value)
	} else if f != nil {
		runtime.Goexit()
	}
}

// share is a range of items that workers take chunks from.
type share struct {
	next atomic.Int64
	end  int
	_    [112]byte // keeps the next share off this cache line
}

type helper struct {
	state atomic.Int32
	wake  chan struct{}
	start func()
}

// New returns a pool of that many workers, the caller included. Helpers start when first needed.
func New(workers int) *Pool {
	p := &Pool{helpers: make([]helper, max(workers, 1)-1), left: make(chan struct{}, 1)}
	p.shares, p.task.done = make([]share, p.Workers()), make(chan struct{}, 1)
	for i := range p.helpers {
		h := &p.helpers[i]
		h.wake = make(chan struct{}, 1)
		h.start = func() { p.help(h, i+1) }
	}
	return p
}

// Workers returns the number of workers. Jobs get worker numbers below it.
func (p *Pool) Workers() int { return len(p.helpers) + 1 }

// Run calls job for the items 0 to n, in chunks of at most grain, and returns when all are done.
// Up to one chunk runs on the caller alone. To avoid allocation, make the job once and keep it.
// A job must not call Run. If one panics, Run panics with the same value, once no job is running.
//
// Each worker starts on a share of its own and only then helps the others, so that in loop after
// loop over the same items most stay in the same core's cache.
func (p *Pool) Run(n, grain int, job Job) { p.run(n, grain, p.Workers(), job) }

// RunInOrder is Run with the chunks started in ascending order.
func (p *Pool) RunInOrder(n, grain int, job Job) { p.run(n, grain, 1, job) }

// Ranges returns Run as a function for jobs that need no worker number. Calling it allocates nothing.
func (p *Pool) Ranges(grain int) func(n int, job func(lo, hi int)) {
	var current func(lo, hi int)
	relay := func(_, lo, hi int) { current(lo, hi) }
	return func(n int, job func(lo, hi int)) {
		current = job
		p.Run(n, grain, relay)
	}
}

func (p *Pool) run(n, grain, shares int, job Job) {
	grain = max(grain, 1)
	if n <= grain || len(p.helpers) == 0 {
		for lo := 0; lo < n; lo += grain {
			job(0, lo, min(lo+grain, n))
		}
		return
	}
	p.job, p.grain, p.shares = job, grain, p.shares[:shares]
	for i := range p.shares {
		p.shares[i].next.Store(int64(n * i / shares))
		p.shares[i].end = n * (i + 1) / shares
	}
	p.failure.Store(nil)
	p.gate.Add(gateRound | gateOpen)
	p.lead(n)
	p.failure.Load().raise()
}

// lead is the caller's part in a loop.
func (p *Pool) lead(n int) {
	defer p.finish()
	for i := range min(len(p.helpers), (n-1)/p.grain) {
		p.rouse(&p.helpers[i])
	}
	p.work(0)
}

// Close ends the helpers and waits for them. A later Run starts them again.
func (p *Pool) Close() {
	p.closing.Store(true)
	for i := range p.helpers {
		signal(p.helpers[i].wake)
	}
	p.running.Wait()
	p.closing.Store(false)
}

func (p *Pool) rouse(h *helper) {
	switch h.state.Swap(awake) {
	case asleep:
		signal(h.wake)
	case gone:
		p.running.Add(1)
		go h.start()
	}
}

func (p *Pool) work(worker int) {
	for i := range p.shares {
		s := &p.shares[(worker+i)%len(p.shares)]
		for {
			hi := int(s.next.Add(int64(p.grain)))
			if hi-p.grain >= s.end {
				break
			}
			p.job(worker, hi-p.grain, min(hi, s.end))
		}
	}
}

// finish waits for the helpers that joined the loop. One that is slow to wake delays nobody.
func (p *Pool) finish() {
	p.gate.And(^uint64(gateOpen))
	empty := func() bool { return p.gate.Load()&gateInside == 0 }
	if !poll(empty) {
		for !empty() {
			<-p.left
		}
	}
	p.job = nil
}

func (p *Pool) help(h *helper, worker int) {
	defer p.running.Done()
	idle := time.NewTimer(idleTime)
	defer idle.Stop()
	var round uint64
	called := func() bool {
		gate := p.gate.Load()
		return gate&gateOpen != 0 && gate/gateRound != round || p.task.state.Load() == posted || p.closing.Load()
	}
	for poll(called) || h.sleep(called, idle) {
		if p.closing.Load() {
			h.state.Store(gone)
			return
		}
		if !p.task.serve(h) {
			return
		}
		gate := p.gate.Load()
		if gate&gateOpen == 0 || gate/gateRound == round || !p.gate.CompareAndSwap(gate, gate+1) {
			continue
		}
		round = gate / gateRound
		if !p.assist(h, worker) {
			return
		}
	}
}

// assist is a helper's part in a loop. It reports false if a job has panicked, which ends the helper.
func (p *Pool) assist(h *helper, worker int) (done bool) {
	defer func() {
		if !done {
			p.failure.CompareAndSwap(nil, &failure{recover()})
			h.state.Store(gone)
		}
		if p.gate.Add(^uint64(0))&(gateOpen|gateInside) == 0 {
			signal(p.left)
		}
	}()
	p.work(worker)
	return true
}

// sleep waits to be roused, and reports false if the helper has ended instead.
func (h *helper) sleep(called func() bool, idle *time.Timer) bool {
	h.state.Store(asleep)
	if !called() {
		idle.Reset(idleTime)
		select {
		case <-h.wake:
		case <-idle.C:
			if h.state.CompareAndSwap(asleep, gone) {
				return false
			}
		}
	}
	h.state.Store(awake)
	return true
}

// poll reports whether ready came true within pollTime. It yields as it goes, for there may be
// fewer threads than workers; the count ends it where the clock is coarse or stands still.
func poll(ready func() bool) bool {
	if ready() {
		return true
	}
	start := time.Now()
	for range 1000 {
		for range 200 {
			if ready() {
				return true
			}
		}
		if time.Since(start) > pollTime {
			break
		}
		runtime.Gosched()
	}
	return false
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
