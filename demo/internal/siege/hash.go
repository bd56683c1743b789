package siege

import (
	"fmt"
	"hash/fnv"
)

// Hash sums up the state of the game, bit for bit: the tally, the people, the squads and the barriers.
func (g *Game) Hash() uint64 {
	hash := fnv.New64a()
	fmt.Fprint(hash, g.tally, g.squads)
	for figure := range g.People() {
		fmt.Fprint(hash, figure)
	}
	for _, barrier := range g.Barriers() {
		fmt.Fprint(hash, *barrier)
	}
	return hash.Sum64()
}
