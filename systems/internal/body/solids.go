package body

import (
	"iter"
	"math/bits"

	"github.com/archenav/arche-nav/components"
)

// Solids says which kinds collide with each other. In the zero value, each does only with itself.
type Solids struct {
	others [components.MaxKinds]components.KindSet
}

// Join makes the kinds of a set collide with each other, and with all that any of them did.
func (s *Solids) Join(set components.KindSet) {
	for kind := range Kinds(set) {
		set |= s.others[kind]
	}
	for kind := range Kinds(set) {
		s.others[kind] = set
	}
}

// With returns the kinds that collide with one, which is among them.
func (s *Solids) With(kind components.Kind) components.KindSet {
	return s.others[kind%components.MaxKinds] | 1<<kind
}

// Lowest returns the lowest of those, which stands for them all.
func (s *Solids) Lowest(kind components.Kind) components.Kind {
	return components.Kind(bits.TrailingZeros64(uint64(s.With(kind))))
}

// Kinds yields the kinds of a set in order.
func Kinds(set components.KindSet) iter.Seq[components.Kind] {
	return func(yield func(components.Kind) bool) {
		for ; set != 0; set &= set - 1 {
			if !yield(components.Kind(bits.TrailingZeros64(uint64(set)))) {
				return
			}
		}
	}
}
