package components

// Kind is a kind of mover, such as walkers, boats or fliers. Each kind has a grid of its own.
// Kind 0 uses the grid given to systems.New; the others are named in systems.Config.Grids.
type Kind uint8

// MaxKinds is the number of kinds of mover that a world can have.
const MaxKinds = 64

// KindSet is a set of kinds of mover. The zero value is empty.
type KindSet uint64

// Kinds returns the set of the given kinds.
func Kinds(kinds ...Kind) KindSet {
	var set KindSet
	for _, kind := range kinds {
		set |= 1 << kind
	}
	return set
}

// Has reports whether kind is in the set.
func (s KindSet) Has(kind Kind) bool { return s&(1<<kind) != 0 }
