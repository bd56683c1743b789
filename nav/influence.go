package nav

import (
	"math"

	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav/internal/graph"
)

// Term is a map and its weight in [Influence.Combine].
type Term struct {
	Map    *Influence
	Weight float64
}

// Influence is a map of summed strengths: who holds what ground, where danger has been. [Finder.Best]
// finds its best cell within a walk, and [Query.Penalty] plans round it.
//
// It takes 4 bytes a cell, and 4 more once it has had an emitter. Any number of goroutines may read one
// at once, and different maps of one grid may be changed at once.
type Influence struct {
	grid          *Grid
	width, height int
	values        []float32 // indexed like a configSpace
	spread        Field
}

// NewInfluence returns a map that is zero everywhere.
func NewInfluence(grid *Grid) *Influence {
	if grid == nil {
		panic("nav: NewInfluence needs a grid; make one with NewGrid")
	}
	m := &Influence{grid: grid, spread: Field{grid: grid, Outward: true}}
	m.fit()
	return m
}

// fit sizes the map to its grid, which may have been loaded anew.
func (m *Influence) fit() {
	if m.grid == nil {
		panic("nav: this Influence has no grid; make it with NewInfluence")
	}
	if m.values == nil || m.width != m.grid.Width() || m.height != m.grid.Height() {
		m.width, m.height = m.grid.Width(), m.grid.Height()
		m.values = make([]float32, graph.Len(m.width, m.height))
	}
}

// Clear makes the map zero everywhere.
func (m *Influence) Clear() { clear(m.values) }

// Decay keeps a share of every value, from 0 to 1. For a half-life h and a time step dt that is
// 2 to the power −dt/h. NaN counts as 0.
func (m *Influence) Decay(keep float64) {
	if !(keep > 0) {
		m.Clear()
		return
	}
	share := float32(min(keep, 1))
	for i, value := range m.values {
		m.values[i] = tidy(value * share)
	}
}

// Remember keeps a share of every value, as [Influence.Decay] does, except where now is stronger. Called
// each tick, it shows the present at full strength and the past fading behind it.
func (m *Influence) Remember(now *Influence, keep float64) {
	m.fit()
	m.remember(m, now, keep, 0, len(m.values))
}

// remember sets some cells to what Remember makes of past.
func (m *Influence) remember(past, now *Influence, keep float64, from, to int) {
	values, before, present := m.values[from:to], m.operand(past), m.operand(now)
	if share := float32(min(keep, 1)); keep > 0 && before != nil {
		for i, value := range before[from:to] {
			values[i] = tidy(value * share)
		}
	} else {
		clear(values)
	}
	if present == nil {
		return
	}
	for i, value := range present[from:to] {
		if math.Abs(float64(value)) >= math.Abs(float64(values[i])) {
			values[i] = value
		}
	}
}

// Set sets the value of one cell. It ignores a cell outside the grid and a value that is not finite.
func (m *Influence) Set(c Cell, value float64) {
	if m.fit(); m.grid.contains(c) && math.Abs(value) <= math.MaxFloat32 {
		m.values[graph.Index(m.width, c.X, c.Y)] = float32(value)
	}
}

// tidy rounds to zero what has faded, before it turns into a denormal number, which is slow. NaN goes too.
func tidy(value float32) float32 {
	if value > 1e-20 || value < -1e-20 {
		return value
	}
	return 0
}

// Combine sets the map to a weighted sum: {own, 1}, {enemy, -1} shows who holds each cell. The map itself
// may be a term. A weight that is not finite counts as 0, and sums stop at the limits of a float32.
func (m *Influence) Combine(terms ...Term) {
	m.fit()
	m.combine(terms, 0, len(m.values))
}

func (m *Influence) combine(terms []Term, from, to int) {
	var sums [256]float32
	for ; from < to; from += len(sums) {
		part := sums[:min(len(sums), to-from)]
		clear(part)
		for _, term := range terms {
			if values := m.operand(term.Map); values != nil && formula.Finite(term.Weight) {
				weight := float32(clamp(term.Weight, -math.MaxFloat32, math.MaxFloat32))
				for i, value := range values[from:][:len(part)] {
					part[i] += float32(value * weight)
				}
			}
		}
		into := m.values[from:][:len(part)]
		for i, sum := range part {
			into[i] = saturate(sum)
		}
	}
}

// Tension sets the map to a + b − |a − b|, which is high only where both sides are strong: the front.
func (m *Influence) Tension(a, b *Influence) {
	m.fit()
	m.tension(a, b, 0, len(m.values))
}

func (m *Influence) tension(a, b *Influence, from, to int) {
	values, first, second := m.values[from:to], m.operand(a), m.operand(b)
	if first == nil || second == nil {
		clear(values)
		return
	}
	first, second = first[from:to], second[from:to]
	for i := range values {
		values[i] = saturate(2 * min(first[i], second[i]))
	}
}

// operand returns the values of a map that is to be combined into m. They are nil, which stands for
// zeros, if its grid has been loaded in another size since it was last changed.
func (m *Influence) operand(other *Influence) []float32 {
	switch {
	case other == nil || other.grid == nil:
		panic("nav: an influence map to combine is missing; make it with NewInfluence")
	case other.grid.Bounds() != m.grid.Bounds():
		panic("nav: influence maps of different sizes cannot be combined; make them from grids of one size")
	case other.width != m.width || other.height != m.height:
		return nil
	}
	return other.values
}

// saturate keeps a sum finite, since no decay would bring an infinity down again. NaN becomes 0.
func saturate(value float32) float32 {
	switch {
	case math.Float32bits(value)<<1 < 0xff<<24: // finite: the exponent is not all ones
		return value
	case value > 0:
		return math.MaxFloat32
	case value < 0:
		return -math.MaxFloat32
	}
	return 0
}

// At returns the value at a cell, and 0 outside the grid.
func (m *Influence) At(c Cell) float64 {
	if uint(c.X) >= uint(m.width) || uint(c.Y) >= uint(m.height) {
		return 0
	}
	return float64(m.values[graph.Index(m.width, c.X, c.Y)])
}

// Sample is [Influence.At] for a point in the world.
func (m *Influence) Sample(p Vec) float64 {
	if m.grid == nil {
		return 0
	}
	c, _ := m.grid.CellAt(p)
	return m.At(c)
}

// Direction returns the way uphill at a point in the world, of length 1, and never towards a wall or a fence.
// It is zero on level ground and at a peak.
func (m *Influence) Direction(p Vec) Vec {
	if m.grid == nil {
		return Vec{}
	}
	c, ok := m.grid.CellAt(p)
	if !ok {
		return Vec{}
	}
	// Opposite sides lie on one axis.
	var rises [6]float64
	var axes [6]Vec
	var open [6]bool
	sides := 0
	for side := range m.grid.Sides(c) {
		if open[sides] = !m.grid.Blocked(side.To) && !m.grid.Fence(c, side.To); open[sides] {
			rises[sides] = max(m.At(side.To)-m.At(c), 0)
		}
		axes[sides], sides = m.grid.Center(side.To).Sub(m.grid.Center(c)), sides+1
	}
	if sides == 4 {
		return m.grid.toWorldOffset(Vec{upwind(rises[1], rises[3]), upwind(rises[2], rises[0])}).Unit()
	}
	var way Vec
	for k, axis := range axes[:3] {
		way = way.Add(axis.Scale(upwind(rises[k], rises[k+3])))
	}
	// Two ways round a wall add up to one into it, and three may cancel out.
	steepest, blocked := 0, way == Vec{}
	for k, axis := range axes {
		if blocked = blocked || !open[k] && way.Unit().Dot(axis.Unit()) > 0.6; rises[k] > rises[steepest] {
			steepest = k
		}
	}
	if blocked && rises[steepest] > 0 {
		way = axes[steepest]
	}
	return way.Unit()
}
