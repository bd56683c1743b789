// Package seal tells whether places stay joined on a grid that has some more cells blocked. It floods the grid's
// own cells, so it neither reads nor bakes a table, and takes them 64 at a time as the bits of a word.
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

// Trial is one question, and the memory for it: a byte a cell. Call Begin, then Lift and Block, then Aim, then Joins.
type Trial struct {
	grid    *nav.Grid
	radius  float64
	width   int  // of the square that the mover plans as
	squeeze bool // diagonal steps join cells that others do not
	bounds  nav.Rect

	blocks []block
	across int // blocks in a row
	bars   []bars
	links  [][2]nav.Cell // to and from, in order
	// The shifts are the steps that stay within a block, and those that lead out of it.
	within, beyond []shift
	// The flood runs back from the goals. It takes the blocks that bring it nearer to a start first, so that in
	// the open it visits few. These hold their corners.
	nearer, others []nav.Cell
	start          nav.Cell
}

// Begin starts a trial for a mover of some radius. It reports false if that is too large.
func (t *Trial) Begin(grid *nav.Grid, radius float64) bool {
	if radius > grid.MaxRadius() {
		return false
	}
	t.grid, t.radius, t.width, t.bounds = grid, radius, formula.Width(radius/grid.CellSize()), grid.Bounds()
	t.squeeze = !grid.FourWay() && !grid.Hex() && grid.Config().Corners == nav.SqueezeCorners
	t.across = (grid.Width() + side - 1) / side
	t.blocks = buffer.Resize(t.blocks, t.across*((grid.Height()+side-1)/side))
	clear(t.blocks)
	t.bars, t.links, t.nearer, t.others = append(t.bars[:0], bars{}), t.links[:0], t.nearer[:0], t.others[:0]
	t.listShifts()
	for link := range grid.Links() {
		if t.addLink(link.From, link.To); link.TwoWay {
			t.addLink(link.To, link.From)
		}
	}
	slices.SortFunc(t.links, func(a, b [2]nav.Cell) int { return compare(a[0], b[0]) })
	return true
}

func (t *Trial) addLink(from, to nav.Cell) {
	t.links = append(t.links, [2]nav.Cell{to, from})
	t.block(to).linked |= bit(to)
}

func compare(a, b nav.Cell) int { return cmp.Or(a.Y-b.Y, a.X-b.X) }

// Lift takes some cells for open unless they are walls, or Block names them.
func (t *Trial) Lift(r nav.Rect) { t.mark(r, func(b *block, cells uint64) { b.lifted |= cells }) }

// Block takes some cells for blocked.
func (t *Trial) Block(r nav.Rect) { t.mark(r, func(b *block, cells uint64) { b.shut |= cells }) }

func (t *Trial) mark(r nav.Rect, set func(b *block, cells uint64)) {
	r = r.Intersect(t.bounds)
	for y := corner(r.Min).Y; y < r.Max.Y; y += side {
		for x := corner(r.Min).X; x < r.Max.X; x += side {
			at := nav.Cell{X: x, Y: y}
			set(t.block(at), mask(r, at))
		}
	}
}

func (t *Trial) open(c nav.Cell) bool { return t.openCells(corner(c))&bit(c) != 0 }

// fits reports whether the mover has room at a cell.
func (t *Trial) fits(c nav.Cell) bool { return t.room(corner(c))&bit(c) != 0 }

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
