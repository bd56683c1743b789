package nav

import (
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/landmark"
	"github.com/archenav/arche-nav/nav/internal/region"
)

// CheckTables compares every table in use with those of a fresh bake, and checks that each landmark
// in use is a lower bound. With sameLandmarks, they must equal a fresh bake's too.
func (g *Grid) CheckTables(sameLandmarks bool) error {
	g.Bake()
	fresh := g.Clone()
	fresh.solid = g.solid.Clone()
	for i := range g.tables.spaces {
		if cs := g.tables.spaces[i].Load(); cs != nil {
			fresh.bakeSome(cs.size, -1) // with no landmarks, which are most of a bake
			if err := cs.compare(fresh.space(cs.size)); err != nil {
				return fmt.Errorf("size %d: %w", cs.size, err)
			}
		}
	}
	if sameLandmarks {
		fresh.Rebake()
		if g.ValidLandmarks() < fresh.ValidLandmarks() || !slices.Equal(g.tables.landmarks.Banks, fresh.tables.landmarks.Banks) {
			return fmt.Errorf("the landmarks differ from a fresh bake's")
		}
	}
	return g.checkLandmarks()
}

// ValidLandmarks returns how many landmarks are in use.
func (g *Grid) ValidLandmarks() (count int) {
	for k := range landmark.Most {
		if g.tables.landmarks.Valid(k) {
			count++
		}
	}
	return count
}

// EraseJumps spoils the jump table.
func (g *Grid) EraseJumps() { clear(g.space(1).Jumps) }

func (cs *configSpace) compare(fresh *configSpace) error {
	for i := range cs.Tiles {
		if cs.Tiles[i] != fresh.Tiles[i] || cs.Jumps[i] != fresh.Jumps[i] {
			return fmt.Errorf("cell %v has %+v %v, fresh %+v %v", cs.cell(i), cs.Tiles[i], cs.Jumps[i], fresh.Tiles[i], fresh.Jumps[i])
		}
		if c := cs.cell(i); cs.Tiles[i].Cost != 0 && cs.region(c) != fresh.region(c) {
			return fmt.Errorf("cell %v is in region %d, fresh %d", c, cs.region(c), fresh.region(c))
		}
	}
	for y := range cs.Height {
		if !slices.Equal(cs.ArcsInRow(y), fresh.ArcsInRow(y)) {
			return fmt.Errorf("the links of row %d differ", y)
		}
	}
	if cs.regions.Count() != fresh.regions.Count() {
		return fmt.Errorf("%d regions, fresh %d", cs.regions.Count(), fresh.regions.Count())
	}
	var reach, freshReach region.Reach
	for from := range cs.regions.Count() {
		reach.Reset(cs.regions)
		freshReach.Reset(fresh.regions)
		reach.Add(from)
		freshReach.Add(from)
		if reach.Size() != freshReach.Size() || cs.regions.Group(from) != fresh.regions.Group(from) {
			return fmt.Errorf("region %d reaches %d cells, fresh %d; or its group differs", from, reach.Size(), freshReach.Size())
		}
	}
	if cs.ArcCount != fresh.ArcCount || cs.Fences.Count != fresh.Fences.Count || cs.Fences.Ledges != fresh.Fences.Ledges ||
		cs.Cluttered() != fresh.Cluttered() || cs.LowestCost != fresh.LowestCost || cs.HighestCost != fresh.HighestCost {
		return fmt.Errorf("links or cost range differ")
	}
	return nil
}

func (g *Grid) checkLandmarks() (err error) {
	cs, table := g.space(1), g.tables.landmarks
	check := func(from, to, cost int) {
		for k := range table.Count() {
			if table.Valid(k) && int(*table.Distance(from, k))-int(*table.Distance(to, k)) > cost {
				err = fmt.Errorf("landmark %d overestimates from %v to %v", k, cs.cell(from), cs.cell(to))
			}
		}
	}
	for _, arc := range cs.Arcs {
		if cs.Usable(arc, graph.BothWays) {
			check(arc.At, arc.To, arc.Cost)
		}
	}
	for i, tile := range cs.Tiles {
		for moves := tile.Moves; moves != 0; moves = moves.Rest() {
			check(i, i+cs.Step[moves.First()], cs.StepCost(i, moves.First()))
			check(i+cs.Step[moves.First()], i, cs.StepCost(i, moves.First()))
		}
	}
	return err
}

// LookUp reports whether the index answers for a route.
func (f *Finder) LookUp(from, to Cell) bool {
	return f.prepare(0) && f.lookUp(&Query{From: from, To: to})
}
