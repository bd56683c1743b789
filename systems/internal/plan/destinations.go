package plan

import (
	"cmp"
	"slices"
	"sort"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// Destination is a place that a request for the nearest of a group may lead to.
type Destination struct {
	Entity ecs.Entity
	Group  components.Group
	Place  obstacle.Place
}

// destinations is those of this tick.
type destinations struct {
	all     []Destination
	digest  body.Digest
	changed bool // since the tick before
}

func (d *destinations) set(all []Destination, grid *nav.Grid) {
	var now body.Digest
	for i := range all {
		cell, _ := grid.CellAt(all[i].Place.Center)
		now.Add(all[i].Entity, cell, float64(all[i].Group))
	}
	d.all, d.digest, d.changed = all, now, now != d.digest
}

// sort readies the list for group.
func (d *destinations) sort() {
	slices.SortStableFunc(d.all, func(a, b Destination) int { return cmp.Compare(a.Group, b.Group) })
}

func (d *destinations) group(group components.Group) []Destination {
	lo, _ := slices.BinarySearchFunc(d.all, group, func(a Destination, g components.Group) int { return cmp.Compare(a.Group, g) })
	return d.all[lo : lo+sort.Search(len(d.all)-lo, func(i int) bool { return d.all[lo+i].Group != group })]
}
