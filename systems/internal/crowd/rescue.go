package crowd

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// An agent that a wall or an obstacle has come down on is moved to the nearest vacant place that it could
// have walked to just before.
const (
	// rescueRange is how far, in cells and beyond its radius, such a place is sought.
	rescueRange = 24
	// oldBlock is how many steps it is worth not to cross a cell that was blocked before.
	oldBlock = 4 * rescueRange
	// seekVacancy is how many cells farther than the nearest free place it goes for one that is vacant.
	seekVacancy = 4
	// hexagonCore is the share of a hexagon's width and height in which it is put.
	hexagonCore = 0.25
	// rescueWork is what a tick spends on rescues: some 5 ms. A cell costs 1 if it is blocked, and else openCellWork.
	rescueWork, openCellWork = 120_000, 24
)

// rescuer is what rescues need.
type rescuer struct {
	*floor // of the agent that is being landed or rescued

	work    int        // in this tick
	closed  []nav.Rect // lately, near the agent
	costs   []int32
	buckets buckets
}

// Buried reports whether an agent that has stepped from one point to another is in a wall, and returns the
// point from which to rescue it. One that the game has put off the grid is not.
func Buried(from, to nav.Vec, radius float64, grid *nav.Grid) (nav.Vec, bool) {
	if grid.Fits(to, body.Clearance(radius, grid)) {
		return to, false
	}
	if _, inside := grid.CellAt(to); inside {
		return to, true
	}
	if _, inside := grid.CellAt(from); inside {
		return from, true // beneath a new wall, nothing kept it from the edge
	}
	return to, false
}

// Exhausted reports whether the rescues of this tick have taken all the work that they should.
func (c *Crowd) Exhausted() bool { return c.rescuer.work >= rescueWork }

// Rescue returns where to put an agent that is buried. If an obstacle fills all the room on its side of
// the walls, it stays where it is. Only from within a wall, or where walls have left no room for it, is it
// ever put beyond one.
func (c *Crowd) Rescue(agent *components.Agent, at nav.Vec) nav.Vec {
	r := &c.rescuer
	r.floor = c.floorOf(agent.Kind)
	radius := body.Radius(agent, r.grid)
	if !r.read {
		r.changes, r.read = r.grid.AppendChanges(r.changes[:0], r.version), true
	}
	to, found, covered := c.wayOut(at, radius)
	if !found && !covered {
		to, _ = r.grid.NearestFree(at, radius)
		r.work += 2 * int(min(to.Dist(at)/r.grid.CellSize(), nav.MaxSide)) // the rows that it has scanned
	}
	c.landed = append(c.landed, disc{to, radius})
	return to
}

// wayOut searches the cells round a point, the nearest first. It also reports whether it met an obstacle.
func (c *Crowd) wayOut(at nav.Vec, radius float64) (to nav.Vec, found, covered bool) {
	r, grid := &c.rescuer, c.rescuer.grid
	start, _ := grid.CellAt(at)
	reach := rescueRange + int(2*radius/grid.CellSize())
	side, immured := 2*reach+1, grid.Wall(start)
	r.listClosed(nav.Rect{Min: nav.Cell{X: start.X - reach, Y: start.Y - reach}, Max: nav.Cell{X: start.X + reach + 1, Y: start.Y + reach + 1}})
	r.costs = buffer.Resize(r.costs, side*side)
	clear(r.costs)
	r.buckets.clear()
	r.costs[reach*side+reach] = 1
	r.buckets.push(reach*side+reach, 1)

	to = at
	best, limit := math.Inf(1), int32(unreached)
	for i, cost := range r.buckets.drain {
		if cost > limit {
			break
		}
		if cost != r.costs[i] {
			continue
		}
		x, y := i%side, i/side
		cell := nav.Cell{X: start.X + x - reach, Y: start.Y + y - reach}
		covered = covered || grid.Blocked(cell) && !grid.Wall(cell)
		if r.work++; !grid.Blocked(cell) {
			r.work += openCellWork
		}
		if p, score, ok := c.placeIn(cell, at, radius); ok && score < best {
			to, best, found = p, score, true
			// A cell's nearest point is up to a cell and a half nearer than its walk.
			limit = min(limit, cost+int32(2+min(score-p.Dist(at), seekVacancy*grid.CellSize())/grid.CellSize())*straightStep)
		}
		for _, step := range [...]nav.Cell{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
			next := nav.Cell{X: cell.X + step.X, Y: cell.Y + step.Y}
			if step.X*step.Y != 0 && (!grid.Hex() || grid.Distance(cell, next) != 1) || grid.Fence(cell, next) {
				continue
			}
			if uint(x+step.X) >= uint(side) || uint(y+step.Y) >= uint(side) || !grid.Bounds().Contains(next) || grid.Wall(next) && !immured {
				continue
			}
			through := cost + straightStep
			if grid.Blocked(next) && !r.closedLately(next) {
				through += oldBlock * straightStep
			}
			if j := i + step.Y*side + step.X; r.costs[j] == 0 || through < r.costs[j] {
				r.costs[j] = through
				r.buckets.push(j, through)
			}
		}
	}
	return to, found, covered && !immured
}

// listClosed lists what has just been blocked among some cells.
func (r *rescuer) listClosed(cells nav.Rect) {
	r.closed, r.work = r.closed[:0], r.work+len(r.changes)/8
	for _, change := range r.changes {
		if change.Closed && !change.Area.Intersect(cells).Empty() {
			r.closed = append(r.closed, change.Area)
		}
	}
}

func (r *rescuer) closedLately(cell nav.Cell) bool {
	return slices.ContainsFunc(r.closed, func(area nav.Rect) bool { return area.Contains(cell) })
}

// placeIn returns the best point of a cell for an agent from elsewhere, and how far that is, with more
// for a point that is taken.
func (c *Crowd) placeIn(cell nav.Cell, from nav.Vec, radius float64) (best nav.Vec, score float64, ok bool) {
	grid := c.rescuer.grid
	if grid.Blocked(cell) {
		return best, 0, false
	}
	lo, hi := grid.Box(nav.Rect{Min: cell, Max: nav.Cell{X: cell.X + 1, Y: cell.Y + 1}})
	inset := math.Mod(radius, grid.CellSize())
	if grid.Hex() { // a box round its centre that lies within it
		half := hi.Sub(lo).Scale(hexagonCore / 2)
		lo, hi, inset = grid.Center(cell).Sub(half), grid.Center(cell).Add(half), 0
	}
	score = math.Inf(1)
	// A disc rests against a wall on either side of the cell, or stays in line with where it was.
	for _, x := range [...]float64{from.X, lo.X + inset, hi.X - inset} {
		for _, y := range [...]float64{from.Y, lo.Y + inset, hi.Y - inset} {
			p := nav.Vec{X: x, Y: y}
			far := p.Dist(from)
			if x < lo.X || x > hi.X || y < lo.Y || y > hi.Y || far >= score || !grid.Fits(p, radius) {
				continue
			}
			if !c.vacant(p, radius, from) {
				far += float64(seekVacancy * grid.CellSize())
			}
			if far < score {
				best, score, ok = p, far, true
			}
		}
	}
	return best, score, ok
}
