package pool

import (
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestEveryItemRunsOnceAndWorkersNeverShareANumber(t *testing.T) {
	for _, workers := range []int{0, 1, 2, 5} {
		p := New(workers)
		busy := make([]atomic.Bool, p.Workers())
		for round := range 300 {
			seen := make([]int, round)
			p.Run(len(seen), round%7, func(worker, lo, hi int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d runs twice at once", worker)
				}
				for i := lo; i < hi; i++ {
					seen[i]++
				}
				runtime.Gosched()
				busy[worker].Store(false)
			})
			for i, count := range seen {
				if count != 1 {
					t.Fatalf("%d workers, %d items: item %d ran %d times", workers, round, i, count)
				}
			}
			if round%50 == 0 {
				p.Close()
			}
		}
		p.Close()
	}
}

// meet returns only if two workers are in a loop at once.
func meet(p *Pool) {
	door := make(chan struct{})
	p.Run(2, 1, func(_, lo, _ int) {
		if lo == 0 {
			<-door
		} else {
			door <- struct{}{}
		}
	})
}

// A bubble fails if a goroutine is left in it, or if all of them block.
func TestHelpersEndWhenIdleAndComeBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := New(2)
		for _, pause := range []time.Duration{0, idleTime / 2, idleTime, 2 * idleTime} {
			meet(p)
			time.Sleep(pause)
		}
		if state := p.helpers[0].state.Load(); state != gone {
			t.Errorf("the idle helper is in state %d", state)
		}
	})
}

func TestCloseEndsHelpersAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, start := New(3), time.Now()
		meet(p)
		synctest.Wait()
		p.Close()
		if waited := time.Since(start); waited != 0 {
			t.Errorf("Close waited %v", waited)
		}
	})
}

func TestRunAllocatesNothing(t *testing.T) {
	p := New(3)
	defer p.Close()
	job := func(_, _, _ int) { runtime.Gosched() }
	if allocs := testing.AllocsPerRun(100, func() { p.Run(16, 1, job) }); allocs != 0 {
		t.Errorf("%v allocations a run", allocs)
	}
}

func BenchmarkRun(b *testing.B) {
	p := New(2)
	defer p.Close()
	job := func(_, _, _ int) {}
	b.ReportAllocs()
	for b.Loop() {
		p.Run(8, 1, job)
	}
}

func TestATaskRunsBesideLoopsAndOnceWithAnyWorkers(t *testing.T) {
	for _, workers := range []int{1, 2, 4} {
		p := New(workers)
		runs, items := 0, atomic.Int64{}
		for range 200 {
			p.Go(func() { runs++ })
			p.Run(50, 1, func(_, lo, hi int) { items.Add(int64(hi - lo)) })
			p.Wait()
			p.Wait()
		}
		if p.Close(); runs != 200 || items.Load() != 200*50 {
			t.Errorf("%d workers: %d runs and %d items", workers, runs, items.Load())
		}
	}
}

func TestATaskThatPanicsOnAHelperDoesSoInWait(t *testing.T) {
	p, begun := New(2), make(chan struct{})
	defer p.Close()
	defer func() {
		if got := recover(); got != "task" {
			t.Errorf("got %v", got)
		}
		meet(p)
	}()
	p.Go(func() {
		close(begun)
		panic("task")
	})
	<-begun
	p.Wait()
}
