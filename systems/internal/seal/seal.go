// Package seal tells whether places stay joined on a grid that has some more cells blocked. It floods the grid's
// own cells, so it neither reads nor bakes a table.
package seal

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/obstacle"
)

// What a trial knows of a cell.
const (
	lifted  uint8 = 1 << iota // its cover is about to go
	blocked                   // it is about to be
	measured
	roomy  // the mover fits there, if that has been measured
	joined // a route leads from it to a goal
)

// Trial is one question, and the memory for it: a byte a cell. Call Begin, then Lift and Block, then Aim, then Joins.
type Trial struct {
	grid   *nav.Grid
	radius float64
	width  int  // of the square that the mover plans as
	plain  bool // the steps along the axes join all that any do
	bounds nav.Rect
	marks  []uint8
	links  [][2]nav.Cell // to and from, in order
	// The flood runs back from the goals. It takes the cells that bring it nearer to a start first, so that in
	// the open it visits few.
	nearer, others []nav.Cell
	start          nav.Cell
}

// Begin starts a trial for a mover of some radius. It reports false if that is too large.
func (t *Trial) Begin(grid *nav.Grid, radius float64) bool {
	if radius > grid.MaxRadius() {
		return false
	}
	t.grid, t.radius, t.width = grid, radius, formula.Width(radius/grid.CellSize())
	t.marks, t.links, t.nearer, t.others = buffer.Resize(t.marks, grid.Width()*grid.Height()), t.links[:0], t.nearer[:0], t.others[:0]
	clear(t.marks)
	t.bounds, t.plain = grid.Bounds(), t.width == 1 && !grid.Hex() && grid.Config().Corners != nav.SqueezeCorners
	for link := range grid.Links() {
		if t.links = append(t.links, [2]nav.Cell{link.To, link.From}); link.TwoWay {
			t.links = append(t.links, [2]nav.Cell{link.From, link.To})
		}
	}
	slices.SortFunc(t.links, func(a, b [2]nav.Cell) int { return compare(a[0], b[0]) })
	return true
}

func compare(a, b nav.Cell) int { return cmp.Or(a.Y-b.Y, a.X-b.X) }

// Lift takes some cells for open unless they are walls, or Block names them.
func (t *Trial) Lift(r nav.Rect) { t.markAll(r, lifted) }

// Block takes some cells for blocked.
func (t *Trial) Block(r nav.Rect) { t.markAll(r, blocked) }

func (t *Trial) markAll(r nav.Rect, mark uint8) {
	r = r.Intersect(t.bounds)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			*t.mark(nav.Cell{X: x, Y: y}) |= mark
		}
	}
}

func (t *Trial) mark(c nav.Cell) *uint8 { return &t.marks[c.Y*t.bounds.Max.X+c.X] }

func (t *Trial) open(c nav.Cell) bool {
	if !t.bounds.Contains(c) {
		return false
	}
	mark := *t.mark(c)
	return mark&blocked == 0 && (!t.grid.Blocked(c) || mark&lifted != 0 && !t.grid.Wall(c))
}

// fits reports whether the mover has room at a cell.
func (t *Trial) fits(c nav.Cell) bool {
	if !t.bounds.Contains(c) {
		return false
	}
	mark := t.mark(c)
	if *mark&measured == 0 {
		if *mark |= measured; t.measure(c) {
			*mark |= roomy
		}
	}
	return *mark&roomy != 0
}

func (t *Trial) measure(c nav.Cell) bool {
	for y := range t.width {
		for x := range t.width {
			if !t.open(nav.Cell{X: c.X - t.width/2 + x, Y: c.Y - t.width/2 + y}) {
				return false
			}
		}
	}
	return true
}

// cellFor is nav.Grid.CellFor on the trial's cells. It reports false if the mover has no room there.
func (t *Trial) cellFor(p nav.Vec) (best nav.Cell, ok bool) {
	own, inside := t.grid.CellAt(p)
	if !inside || !t.open(own) {
		return own, false
	}
	reach, least := t.width/2+min(t.width-1, 1), math.Inf(1)
	for y := own.Y - reach; y <= own.Y+reach; y++ {
		for x := own.X - reach; x <= own.X+reach; x++ {
			c := nav.Cell{X: x, Y: y}
			if at := t.grid.PointFor(c, t.radius); at.Dist(p) < least && t.fits(c) && (c == own || t.sees(p, at)) {
				best, ok, least = c, true, at.Dist(p)
			}
		}
	}
	return best, ok
}

// sees reports whether a line crosses only open cells, and no fence.
func (t *Trial) sees(from, to nav.Vec) bool {
	const samplesPerCell = 4
	samples := 1 + int(samplesPerCell*from.Dist(to)/t.grid.CellSize())
	for i := 1; i < samples; i++ {
		if c, _ := t.grid.CellAt(from.Lerp(to, float64(i)/float64(samples))); !t.open(c) {
			return false
		}
	}
	hit, stopped := t.grid.Raycast(from, to)
	return !stopped || !hit.Fence
}

// Aim adds a goal: the cells from which a mover steps into a region.
func (t *Trial) Aim(region *obstacle.Region) {
	if c, ok := t.cellFor(region.Center); ok {
		t.visit(c)
	}
	if region.EndsOnGoal() {
		return
	}
	// Within its cell, a mover that is narrower than its square can stand nearer to the goal.
	cell := t.grid.CellSize()
	play := max(float64(float64(t.width)*cell/2)-t.radius, 0)
	reach := region.Within + region.Radius + float64(float64(t.width+1)*cell)
	around := t.grid.CellsIn(region.Lo.Sub(nav.Vec{X: reach, Y: reach}), region.Hi.Add(nav.Vec{X: reach, Y: reach}))
	for y := around.Min.Y; y < around.Max.Y; y++ {
		for x := around.Min.X; x < around.Max.X; x++ {
			c := nav.Cell{X: x, Y: y}
			at := t.grid.PointFor(c, t.radius)
			way := region.Nearest(at).Sub(at)
			if !t.grid.Hex() {
				at = at.Add(nav.Vec{X: min(max(way.X, -play), play), Y: min(max(way.Y, -play), play)})
			} else if region.Solid() {
				at = at.Add(way.Limit(play))
			}
			if region.Excess(at) <= 0 && (!region.InSight || t.sees(at, region.Nearest(at))) {
				t.visit(c)
			}
		}
	}
}

// visit joins a cell to the goals if the mover has room there.
func (t *Trial) visit(c nav.Cell) bool {
	if !t.fits(c) || *t.mark(c)&joined != 0 {
		return false
	}
	*t.mark(c) |= joined
	t.others = append(t.others, c)
	return true
}

// Joins reports whether a route leads from each of some points to a goal.
func (t *Trial) Joins(points []nav.Vec) bool {
	next := 0
	for _, p := range points {
		var ok bool
		if t.start, ok = t.cellFor(p); !ok {
			return false
		}
		for *t.mark(t.start)&joined == 0 {
			var c nav.Cell
			switch last := len(t.nearer) - 1; {
			case last >= 0:
				c, t.nearer = t.nearer[last], t.nearer[:last]
			case next < len(t.others):
				c, next = t.others[next], next+1
			default:
				return false
			}
			t.expand(c)
		}
	}
	return true
}

// expand visits the cells from which a step or a link leads to one.
func (t *Trial) expand(to nav.Cell) {
	var around [8]nav.Cell
	for _, from := range t.stepsInto(around[:0], to) {
		if t.visit(from) && t.away(from) < t.away(to) {
			t.nearer, t.others = append(t.nearer, from), t.others[:len(t.others)-1]
		}
	}
	i, _ := slices.BinarySearchFunc(t.links, to, func(link [2]nav.Cell, c nav.Cell) int { return compare(link[0], c) })
	for ; i < len(t.links) && t.links[i][0] == to; i++ {
		t.visit(t.links[i][1])
	}
}

// stepsInto appends enough of the cells with a step to one for the flood to find all. Some may have no room.
func (t *Trial) stepsInto(dst []nav.Cell, to nav.Cell) []nav.Cell {
	if !t.plain {
		return t.grid.AppendStepsInto(dst, to, t.radius, t.fits)
	}
	for _, from := range [...]nav.Cell{{X: to.X + 1, Y: to.Y}, {X: to.X, Y: to.Y + 1}, {X: to.X - 1, Y: to.Y}, {X: to.X, Y: to.Y - 1}} {
		if t.bounds.Contains(from) && *t.mark(from)&joined == 0 && !t.grid.Fence(from, to) {
			dst = append(dst, from)
		}
	}
	return dst
}

func (t *Trial) away(c nav.Cell) int {
	return max(c.X-t.start.X, t.start.X-c.X) + max(c.Y-t.start.Y, t.start.Y-c.Y)
}
