package region

import "github.com/archenav/arche-nav/nav/internal/graph"

// arcGrains is what it costs to find the regions that an arc joins.
const arcGrains = 50

// links is how links and ledges join the regions.
type links struct {
	groups  sets    // by region: equal where links join regions, whichever way they lead
	latest  []int32 // by region: its latest bridge, counted from 1
	bridges []bridge
	known   map[[2]int32]struct{} // the bridges, by their regions
	merged  bool                  // groups is a forest, and not flat
	ends    []linkEnd             // in the chunk being labelled
}

// bridge stands for all links from one region to another.
type bridge struct {
	to       int32
	previous int32 // from the same region, counted from 1
}

// linkEnd is a cell with a link, and the label that it had.
type linkEnd struct {
	cell  int
	label uint16
}

// repairLinks is the last part of Repair's chain. The changes are forward arcs, with cost 0 if removed.
func (m *Map) repairLinks(changes []graph.Arc) bool {
	s, l := &m.steps, &m.links
	rows := func() int {
		if (m.rejoin || m.relink) && m.graph.ArcCount > 0 {
			return m.graph.Height
		}
		return 0
	}
	ledged := func() int {
		if (m.rejoin || m.relink) && m.graph.Fences.Ledges > 0 {
			return len(m.chunks)
		}
		return 0
	}
	return s.Each(len(changes), func(k int) int { return m.changeLink(changes[k]) }) &&
		s.Do(func() int {
			if !m.rejoin && !m.relink {
				return 0
			}
			l.groups, l.latest, l.bridges = l.groups.reset(m.Count()), zeroed(l.latest, m.Count()), l.bridges[:0]
			clear(l.known)
			return m.Count()
		}) &&
		s.Each(rows(), func(y int) int {
			arcs := m.graph.ArcsInRow(y)
			for _, arc := range arcs {
				m.addBridge(arc)
			}
			return arcGrains * len(arcs)
		}) &&
		s.Each(ledged(), m.bridgeLedges) &&
		s.Do(l.flatten)
}

func (m *Map) changeLink(arc graph.Arc) (grains int) {
	switch {
	case m.rejoin || m.relink:
	case arc.Cost != 0:
		m.addBridge(arc)
	default:
		// Where chunks were labelled anew, it is no longer known what the link joined.
		m.relink = len(m.dirty) > 0 || m.At(m.graph.Coords(arc.At)) != m.At(m.graph.Coords(arc.To))
	}
	return arcGrains
}

func (m *Map) addBridge(arc graph.Arc) {
	if !m.graph.Usable(arc, graph.Forward) {
		return
	}
	m.links.bridge(int32(m.At(m.graph.Coords(arc.At))), int32(m.At(m.graph.Coords(arc.To))))
}

// bridge notes that a link or a ledge leads from one region to another.
func (l *links) bridge(from, to int32) {
	if from == to {
		return
	}
	if _, known := l.known[[2]int32{from, to}]; known {
		return
	}
	if l.known == nil {
		l.known = map[[2]int32]struct{}{}
	}
	l.known[[2]int32{from, to}] = struct{}{}
	l.bridges = append(l.bridges, bridge{to, l.latest[from]})
	l.latest[from] = int32(len(l.bridges))
	l.groups.join(from, to)
	l.merged = true
}

// flatten gives each region the lowest one of its group.
func (l *links) flatten() (grains int) {
	if !l.merged {
		return 0
	}
	for region, parent := range l.groups {
		l.groups[region] = l.groups[parent]
	}
	l.merged = false
	return len(l.groups)
}

// noteLinkEnds remembers the labels at a chunk's links, for compareLinkEnds.
func (m *Map) noteLinkEnds(c int) {
	g, area, l := m.graph, m.chunkArea(c), &m.links
	l.ends = l.ends[:0]
	for y := area.Min.Y; g.ArcCount > 0 && !m.rejoin && !m.relink && y < area.Max.Y; y++ {
		for _, arc := range g.ArcsBetween(g.Index(area.Min.X, y), g.Index(area.Max.X, y)) {
			l.ends = append(l.ends, linkEnd{arc.At, m.labels[arc.At]})
		}
	}
}

func (m *Map) compareLinkEnds() {
	for _, end := range m.links.ends {
		m.relink = m.relink || m.labels[end.cell] != end.label
	}
}
