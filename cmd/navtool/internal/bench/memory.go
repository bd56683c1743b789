package bench

import (
	"runtime"

	"github.com/archenav/arche-nav/nav"
)

func (r *run) memory() (err error) {
	r.row("Memory: bytes a cell, once warm")
	r.row("map|grid|Finder|Field|")
	for _, m := range r.Maps {
		before := heapSize()
		grown := func() float64 {
			last := before
			before = heapSize()
			return (before - last) / float64(m.grid.Width()*m.grid.Height())
		}
		grid := m.grid.Clone()
		grid.Bake()
		gridBytes := grown()
		finder := nav.NewFinder(grid)
		for _, t := range m.trips[:r.size(len(m.trips))] {
			finder.Find(t.from, t.to)
		}
		finderBytes := grown()
		field := nav.NewField(grid)
		if err := field.Compute(nav.Source{Cell: m.places[0]}); err != nil {
			return err
		}
		r.row("%s|%.1f|%.1f|%.1f|", m.Name, gridBytes, finderBytes, grown())
		runtime.KeepAlive(finder)
		runtime.KeepAlive(field)
	}
	return nil
}

func heapSize() float64 {
	runtime.GC()
	return float64(memStats().HeapAlloc)
}

func memStats() (stats runtime.MemStats) {
	runtime.ReadMemStats(&stats)
	return stats
}
