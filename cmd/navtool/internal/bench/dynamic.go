package bench

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/archenav/arche-nav/nav"
)

func (r *run) dynamic() error {
	r.row("Maps that change, ms: each batch of patches is followed by one Bake, one Refine and its routes")
	r.row("scenario|patches|routes|edits|Bake|Refine|Find|together|")
	for _, replay := range r.Replays {
		var runs []replayTimes
		for range r.size(20) {
			times, err := replay.run()
			if err != nil {
				return fmt.Errorf("%s: %w", replay.name, err)
			}
			runs = append(runs, times)
		}
		t := slices.MinFunc(runs, func(a, b replayTimes) int { return cmp.Compare(a.total(), b.total()) })
		r.row("%s|%d|%d|%.1f|%.1f|%.1f|%.1f|%.1f|", replay.name, t.patches, t.routes,
			millis(t.edits), millis(t.bake), millis(t.refine), millis(t.find), millis(t.total()))
	}
	return nil
}

type replayTimes struct {
	edits, bake, refine, find time.Duration
	patches, routes           int
}

func (t replayTimes) total() time.Duration { return t.edits + t.bake + t.refine + t.find }

// run plays the commands on an open grid, cell by cell as a game would, and checks each route's cost.
func (p *Replay) run() (t replayTimes, err error) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: p.width, Height: p.height})
	if err != nil {
		return t, err
	}
	finder, last, edited := nav.NewFinder(grid), time.Now(), true
	lap := func(sum *time.Duration) {
		now := time.Now()
		*sum, last = *sum+now.Sub(last), now
	}
	for _, c := range p.commands {
		if c.patch != nil {
			for y, row := range c.patch {
				for x, letter := range []byte(row) {
					err = cmp.Or(err, grid.SetBlocked(nav.Cell{X: c.from.X + x, Y: c.from.Y + y}, letter != '.' && letter != 'G' && letter != 'S'))
				}
			}
			t.patches, edited = t.patches+1, true
			lap(&t.edits)
			continue
		}
		if edited {
			grid.Bake()
			lap(&t.bake)
			grid.Refine()
			lap(&t.refine)
		}
		route := finder.Find(c.from, c.to)
		lap(&t.find)
		if t.routes, edited = t.routes+1, false; route.Status != nav.Found || !same(route.Cost, c.length) {
			return t, fmt.Errorf("from %v to %v: %v at cost %g, want %g", c.from, c.to, route.Status, route.Cost, c.length)
		}
	}
	return t, err
}
