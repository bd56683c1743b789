// Package bench measures arche-nav against the frozen baselines in one run, and checks every result
// that it times. It uses only what the first release has, so that .ci/compare can build it with that.
package bench

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// Options says what to measure.
type Options struct {
	Maps    []Map
	Replays []*Replay
	Parts   []string // of Parts; all that the maps and replays serve if empty
	Trips   int      // the most routes on each map; all if 0
	Scenes  []string // of Scenes, for the parts frames and crowds; all if empty
	Sides   []int    // of the maps of the part frames; 512, 1024 and 2048 if empty
	Quick   bool     // small sizes and single passes: enough to see that it works
}

type part struct {
	name    string
	measure func(*run) error
}

func parts() []part {
	return []part{
		{"routes", (*run).routes}, {"fields", (*run).fields}, {"bake", (*run).bakes}, {"memory", (*run).memory},
		{"exact", (*run).exact}, {"index", (*run).index}, {"hierarchy", (*run).hierarchy}, {"hills", (*run).hierarchyGrowth}, {"dynamic", (*run).dynamic},
		{"requests", (*run).requests}, {"avoid", (*run).avoidance}, {"tick", (*run).ticks}, {"growth", (*run).growth},
		{"frames", (*run).frames}, {"crowds", (*run).crowds},
	}
}

// Parts returns the names of the parts, in the order in which they run.
func Parts() (names []string) {
	for _, p := range parts() {
		names = append(names, p.name)
	}
	return names
}

type run struct {
	Options
	table *tabwriter.Writer
}

// Run prints a table for each part. It stops at the first wrong result.
func Run(out io.Writer, options Options) error {
	for _, part := range options.Parts {
		if input := options.lacks(part); input != "" {
			return fmt.Errorf("the part %s needs %s", part, input)
		}
	}
	r := &run{options, tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)}
	r.row("%s, %s/%s, %d threads", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	for _, p := range parts() {
		if r.lacks(p.name) != "" || len(r.Parts) > 0 && !slices.Contains(r.Parts, p.name) {
			continue
		}
		r.row("")
		err := p.measure(r)
		if lost := r.table.Flush(); lost != nil {
			return lost
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

// lacks names the input that a part needs and does not have, if any.
func (o *Options) lacks(part string) string {
	switch {
	case part == "dynamic" && len(o.Replays) == 0:
		return "a .scen file of version 2"
	case part != "dynamic" && len(o.Maps) == 0:
		return "a map"
	}
	return ""
}

// row prints a line whose columns each end in "|".
func (r *run) row(format string, args ...any) {
	// The table buffers, so Flush reports what goes wrong.
	_, _ = fmt.Fprintf(r.table, strings.ReplaceAll(format, "|", "\t")+"\n", args...)
}

// size returns the full size of something, or a twentieth of it in a quick run.
func (r *run) size(full int) int {
	if r.Quick {
		return max(full/20, 1)
	}
	return full
}

// tripsOn returns a fair sample of a map's trips, or all of them.
func (r *run) tripsOn(m Map) []trip {
	return m.trips[:min(r.size(len(m.trips)), cmp.Or(r.Trips, len(m.trips)))]
}

// turns is how often rivals alternate. A shared machine changes speed from second to second, and
// taking turns gives them all the same mix.
const turns = 8

// median returns the median time of a pass, over as many as fit in one turn.
func (r *run) median(pass func()) time.Duration {
	var times laps
	for start := time.Now(); len(times) == 0 || !r.Quick && time.Since(start) < 60*time.Millisecond; {
		times.time(pass)
	}
	return times.quantile(0.5)
}

// rivals returns the time of each pass, as the mean over its turns.
func (r *run) rivals(passes ...func()) []time.Duration {
	times := make([]time.Duration, len(passes))
	for range r.size(turns) {
		for i, pass := range passes {
			times[i] += r.median(pass) / time.Duration(r.size(turns))
		}
	}
	return times
}

// laps collects times.
type laps []time.Duration

func (l *laps) time(work func()) {
	start := time.Now()
	work()
	*l = append(*l, max(time.Since(start), 1))
}

func (l laps) quantile(share float64) time.Duration {
	slices.Sort(l)
	return l[int(share*float64(len(l)-1))]
}

func (l laps) mean() time.Duration {
	var sum time.Duration
	for _, lap := range l {
		sum += lap
	}
	return sum / time.Duration(len(l))
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

func millis(d time.Duration) float64 { return ratio(d, time.Millisecond) }

func micros(d time.Duration, count int) float64 { return ratio(d, time.Microsecond) / float64(count) }
