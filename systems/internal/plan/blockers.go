package plan

import (
	"cmp"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// The detours, in cells, that are worth walking to keep out of a cell with such an agent in it.
const (
	stuckPenalty = 16
	fixedPenalty = 255
)

// blockers marks the cells of one grid that fixed, manual and stuck agents stand in.
type blockers struct {
	bounds    nav.Rect
	penalties []uint8 // by cell
	marked    []int
	areas     []nav.Rect
}

// Blocker is an agent that is fixed, manual or stuck.
type Blocker struct {
	Agent *components.Agent
	At    nav.Vec
	Kind  components.Kind // whose way it is in
}

// markBlockers fills the blockers of every kind afresh.
func (p *Planner) markBlockers() {
	for kind := range p.blockers {
		p.blockers[kind].clear()
	}
	p.standing = p.scene.Standing(p.standing[:0])
	for _, b := range p.standing {
		penalty := uint8(stuckPenalty)
		if body.Fixed(b.Agent) || b.Agent.Manual {
			penalty = fixedPenalty
		}
		if grid := p.Grids.Of(b.Kind); grid != nil {
			p.blockers[b.Kind].mark(grid, b.At, body.Radius(b.Agent, grid), penalty)
		}
	}
}

func (b *blockers) clear() {
	for _, i := range b.marked {
		b.penalties[i] = 0
	}
	b.marked, b.areas = b.marked[:0], b.areas[:0]
}

func (b *blockers) mark(grid *nav.Grid, at nav.Vec, radius float64, penalty uint8) {
	if !at.Finite() || !formula.Finite(radius) {
		return
	}
	b.bounds = grid.Bounds()
	b.penalties = buffer.Extend(b.penalties, grid.Width()*grid.Height())
	radius = min(max(radius, grid.CellSize()/16), nav.MaxRadius*grid.CellSize())
	area := grid.CellsUnder(at, nav.Vec{X: radius, Y: radius}.Scale(2))
	b.areas = append(b.areas, area)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			i := y*grid.Width() + x
			b.penalties[i] = max(b.penalties[i], penalty)
			b.marked = append(b.marked, i)
		}
	}
}

// blockerPenalty is the penalty of a search that goes round blockers, on top of the request's own.
type blockerPenalty struct {
	blockers *blockers
	size     int      // of the square that the mover plans as, in cells
	waived   nav.Rect // where the mover is at whoever stands on its goal
	base     nav.Sampler
	weight   float64
}

// addTo adds the blockers to a query's penalty, but for any on the goal. No way leads round those, and a
// search would try all that cost less than their penalty.
func (d *blockerPenalty) addTo(b *blockers, grid *nav.Grid, query *nav.Query, goal nav.Cell) {
	if len(b.marked) == 0 {
		return
	}
	size := formula.Width(query.Radius / grid.CellSize())
	*d = blockerPenalty{blockers: b, size: size, base: query.Penalty, weight: cmp.Or(query.PenaltyWeight, 1)}
	query.Penalty, query.PenaltyWeight = d, 1
	for _, area := range b.areas {
		// The cells at which the mover's square overlaps the area.
		area.Min.X, area.Min.Y = area.Min.X-(size-1)/2, area.Min.Y-(size-1)/2
		area.Max.X, area.Max.Y = area.Max.X+size/2, area.Max.Y+size/2
		if !area.Contains(goal) {
			continue
		}
		if !d.waived.Empty() {
			area.Min = nav.Cell{X: min(area.Min.X, d.waived.Min.X), Y: min(area.Min.Y, d.waived.Min.Y)}
			area.Max = nav.Cell{X: max(area.Max.X, d.waived.Max.X), Y: max(area.Max.Y, d.waived.Max.Y)}
		}
		d.waived = area
	}
}

func (d *blockerPenalty) At(c nav.Cell) float64 {
	corner := nav.Cell{X: c.X - d.size/2, Y: c.Y - d.size/2}
	area := nav.Rect{Min: corner, Max: nav.Cell{X: corner.X + d.size, Y: corner.Y + d.size}}.Intersect(d.blockers.bounds)
	var worst uint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			worst = max(worst, d.blockers.penalties[y*d.blockers.bounds.Max.X+x])
		}
	}
	if worst != 0 && d.waived.Contains(c) {
		worst = 0
	}
	if d.base == nil {
		return float64(worst)
	}
	return float64(worst) + max(0, d.weight*d.base.At(c))
}
