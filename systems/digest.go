package systems

import (
	"math"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/nav"
)

// digest tells whether a set of entities has changed. It ignores their order, which Arche
// shuffles whenever one of them gains or loses a component.
type digest uint64

// add includes an entity in a cell, with whatever else matters about it.
func (d *digest) add(e ecs.Entity, cell nav.Cell, values ...float64) {
	hash := mix(uint64(e.ID())<<32 | uint64(e.Generation()))
	hash = mix(hash ^ (uint64(cell.X)<<32 + uint64(cell.Y)))
	for _, value := range values {
		hash = mix(hash ^ math.Float64bits(value))
	}
	*d += digest(hash)
}

// mix scrambles bits, one to one.
func mix(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * odd
	x = (x ^ x>>29) * odd
	return x ^ x>>32
}
