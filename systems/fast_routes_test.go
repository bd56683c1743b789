package systems_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// couriers is a scene of entities that ask for long routes. Its orders follow from their number alone.
type couriers struct {
	*scene
	all []ecs.Entity
}

const couriersSide = 130

func newCouriers(tb testing.TB, config systems.Config) couriers {
	return couriers{scene: sceneOn(tb, scatteredGrid(tb, couriersSide, rand.New(rand.NewPCG(5, 14))), config)}
}

func (c *couriers) populate() {
	for rng := rand.New(rand.NewPCG(6, 14)); len(c.all) < 12; {
		c.all = append(c.all, c.spawn(freeSpot(c.grid, rng)))
	}
}

// round runs a tick in which all ask for new routes. It returns how many answers are dearer than the cheapest, and
// all that the tick did, in words.
func (c *couriers) round(number int, request components.PathRequest) (inexact int, outcome string) {
	c.Helper()
	rng, finder := rand.New(rand.NewPCG(uint64(number), 14)), nav.NewFinder(c.grid)
	for _, e := range c.all {
		request.Goal = freeSpot(c.grid, rng)
		c.plugin.Request(e, request)
	}
	c.plugin.Update(&c.world)
	var words strings.Builder
	for _, e := range c.all {
		path := part[components.Path](c.scene, e)
		if fmt.Fprintln(&words, c.answered(e), path); !c.answered(e) || path.Status != nav.Found {
			continue
		}
		c.checkClear(path)
		from, _ := c.grid.CellAt(path.Points[0])
		to, _ := c.grid.CellAt(lastPoint(path))
		if path.Cost > finder.Find(from, to).Cost+1e-9 {
			inexact++
		}
	}
	return inexact, fmt.Sprint(words.String(), c.plugin.Stats().Work, c.plugin.Stats().Backlog, c.grid.Index())
}

func TestRequestsUseTheIndex(t *testing.T) {
	var work [2]int
	for indexed := range work {
		c := newCouriers(t, systems.Config{})
		if indexed == 1 {
			if err := c.grid.BakeIndex(); err != nil {
				t.Fatal(err)
			}
		}
		c.populate()
		if inexact, _ := c.round(0, components.PathRequest{}); inexact > 0 || c.plugin.Stats().Waiting > 0 {
			t.Errorf("%d routes are not the cheapest: %+v", inexact, c.plugin.Stats())
		}
		work[indexed] = c.plugin.Stats().Work
	}
	if 2*work[1] > work[0] {
		t.Errorf("%d work with the index, and %d without", work[1], work[0])
	}
}

func TestConfigOrARequestChoosesTheHierarchy(t *testing.T) {
	for _, c := range []struct {
		config, request nav.Algorithm
		exact           bool
	}{
		{nav.Auto, nav.Auto, true}, {nav.Auto, nav.Hierarchical, false},
		{nav.Hierarchical, nav.Auto, false}, {nav.Hierarchical, nav.JPSPlus, true},
	} {
		s := newCouriers(t, systems.Config{Algorithm: c.config})
		s.populate()
		if inexact, _ := s.round(0, components.PathRequest{Algorithm: c.request}); inexact == 0 != c.exact || s.grid.HierarchyBaked(0) == c.exact {
			t.Errorf("%+v: %d routes are not the cheapest", c, inexact)
		}
	}
}

func TestTheHierarchyIsBuiltAndRepairedWithinTheBudget(t *testing.T) {
	const budget = 60_000
	c := newCouriers(t, systems.Config{Algorithm: nav.Hierarchical, Budget: budget})
	c.populate()
	c.plugin.Update(&c.world)
	tick := 0
	ticksBehind := func() int {
		for first := tick; ; tick++ {
			inexact, _ := c.round(tick, components.PathRequest{})
			stats := c.plugin.Stats()
			if stats.Work > budget || stats.Waiting > 0 || tick > 100 || stats.Backlog.Hierarchies > 0 && inexact > 0 {
				t.Fatalf("tick %d: %d routes are not the cheapest: %+v", tick, inexact, stats)
			}
			if inexact > 0 {
				return tick - first
			}
		}
	}
	built := ticksBehind()
	c.grid.SetBlocked(nav.Cell{X: 60, Y: 60}, !c.grid.Blocked(nav.Cell{X: 60, Y: 60}))
	small := ticksBehind()
	c.grid.SetCostRect(nav.Rect{Min: nav.Cell{X: 10, Y: 10}, Max: nav.Cell{X: 70, Y: 70}}, 2)
	if large := ticksBehind(); built < 3 || small > 0 || large == 0 {
		t.Errorf("%d ticks to build it, %d to repair a cell and %d for a quarter", built, small, large)
	}
}

func TestALoadCarriesOnAlikeWithTheIndexAndTheHierarchy(t *testing.T) {
	c := newCouriers(t, systems.Config{Workers: 1, Budget: 40_000})
	if err := c.grid.BakeIndex(); err != nil {
		t.Fatal(err)
	}
	c.populate()
	const firstEdit = 18
	play := func(c couriers, tick int) string {
		if rng := rand.New(rand.NewPCG(uint64(tick), 3)); tick >= firstEdit && tick%2 == 0 {
			x, y := rng.IntN(couriersSide-9), rng.IntN(couriersSide-9)
			c.grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: x, Y: y}, Max: nav.Cell{X: x + 9, Y: y + 9}}, tick%4 == 0)
		}
		_, outcome := c.round(tick, components.PathRequest{Algorithm: []nav.Algorithm{nav.Auto, nav.Hierarchical}[tick%3%2], Radius: float64(tick / 12 % 2)})
		return outcome
	}
	for tick := 0; tick < 36; {
		if tick > firstEdit {
			c.plugin.Resync()
		}
		data, err := archeserde.Serialize(&c.world)
		loaded := newCouriers(t, systems.Config{Workers: 3, Budget: 40_000})
		if loaded.all = c.all; err != nil || archeserde.Deserialize(data, &loaded.world) != nil {
			t.Fatal("the save does not load", err)
		}
		for end := tick + 4; tick < end; tick++ {
			if want, got := play(c, tick), play(loaded, tick); got != want {
				t.Fatalf("tick %d of the load:\n%s\nwant\n%s", tick, got, want)
			}
		}
	}
}
