package levels

import (
	"path"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
)

// fit is how well a point answers to a name, the best first.
type fit int

const (
	byName fit = iota
	byClass
	byNameInMap
	byClassInMap
	noFit
)

// pointQuery is a name that may also be read as "map/name". All parts have been through [source.Fold].
type pointQuery struct{ whole, inMap, own string }

func newPointQuery(name string) pointQuery {
	q := pointQuery{whole: source.Fold(name)}
	if slash := strings.LastIndexByte(q.whole, '/'); slash > 0 {
		q.inMap, q.own = q.whole[:slash], q.whole[slash+1:]
	}
	return q
}

// maps returns the names that the map may have: people write that of a Tiled map with its extension too.
func (q pointQuery) maps() [2]string {
	return [...]string{q.inMap, strings.TrimSuffix(q.inMap, path.Ext(q.inMap))}
}

// mapNames returns what a map answers to: its name, with and without the folder or world.
func mapNames(name string) [2]string {
	name = source.Fold(name)
	return [...]string{name, name[strings.LastIndexByte(name, '/')+1:]}
}

func (q pointQuery) fit(p Point) fit {
	name, class := source.Fold(p.Name), source.Fold(p.Class)
	switch {
	case name == q.whole:
		return byName
	case class != "" && class == q.whole:
		return byClass
	case q.own == "" || name != q.own && class != q.own || !q.asksFor(p.Map):
		return noFit
	case name == q.own:
		return byNameInMap
	}
	return byClassInMap
}

func (q pointQuery) asksFor(mapName string) bool {
	own := mapNames(mapName)
	for _, name := range q.maps() {
		if name != "" && (name == own[0] || name == own[1]) {
			return true
		}
	}
	return false
}
