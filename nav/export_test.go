package nav

import (
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/nav/internal/graph"
	"github.com/archenav/arche-nav/nav/internal/landmark"
)

// CheckTables compares every table in use with those of a fresh bake, and checks that each landmark lane
// in use is a lower bound. With sameLandmarks, the lanes must equal a fresh bake's too.
func (g *Grid) CheckTables(sameLandmarks bool) error {
	g.Bake()
	fresh := g.Clone()
	fresh.solid = g.solid.Clone()
	for i := range g.tables.layers {
		if l := g.tables.layers[i].Load(); l != nil {
			if err := l.compare(fresh.layer(l.size)); err != nil {
				return fmt.Errorf("size %d: %w", l.size, err)
			}
		}
	}
	if sameLandmarks && (g.ValidLandmarks() < landmark.Lanes || !slices.Equal(g.tables.landmarks.Heights, fresh.tables.landmarks.Heights)) {
		return fmt.Errorf("the landmarks differ from a fresh bake's")
	}
	return g.checkLandmarks()
}

// ValidLandmarks returns how many lanes are in use.
func (g *Grid) ValidLandmarks() (count int) {
	for lane := range landmark.Lanes {
		if g.tables.landmarks.Valid(lane) {
			count++
		}
	}
	return count
}

// EraseJumps spoils the jump table.
func (g *Grid) EraseJumps() { clear(g.layer(1).Jumps) }

func (l *layer) compare(fresh *layer) error {
	for i := range l.Tiles {
		if l.Tiles[i] != fresh.Tiles[i] || l.Jumps[i] != fresh.Jumps[i] {
			return fmt.Errorf("cell %v has %+v %v, fresh %+v %v", l.cell(i), l.Tiles[i], l.Jumps[i], fresh.Tiles[i], fresh.Jumps[i])
		}
		if c := l.cell(i); l.Tiles[i].Cost != 0 && l.region(c) != fresh.region(c) {
			return fmt.Errorf("cell %v is in region %d, fresh %d", c, l.region(c), fresh.region(c))
		}
	}
	if !slices.Equal(l.Arcs, fresh.Arcs) || l.Cluttered() != fresh.Cluttered() || l.LowestCost != fresh.LowestCost || l.HighestCost != fresh.HighestCost {
		return fmt.Errorf("links or cost range differ")
	}
	return nil
}

func (g *Grid) checkLandmarks() error {
	l, table := g.layer(1), g.tables.landmarks
	arcs := slices.DeleteFunc(slices.Clone(l.Arcs), func(a graph.Arc) bool { return !l.Usable(a, graph.BothWays) })
	for i, tile := range l.Tiles {
		for d := range graph.Anywhere {
			if tile.Moves.Has(d) {
				arcs = append(arcs, graph.Arc{At: i, To: i + l.Step[d], Cost: l.StepCost(i, d)})
			}
		}
	}
	for _, a := range arcs {
		for lane := range landmark.Lanes {
			if table.Valid(lane) && int(table.Heights[a.At][lane])-int(table.Heights[a.To][lane]) > a.Cost {
				return fmt.Errorf("lane %d overestimates from %v to %v", lane, l.cell(a.At), l.cell(a.To))
			}
		}
	}
	return nil
}
