package crowd

import (
	"math"

	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/internal/formula"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

const (
	// mostSamples bounds the side of a map, and mostArea all its samples: about a millisecond's work. A
	// larger crowd gets a coarser map, and past that its agents queue where they are held up.
	mostSamples, mostArea = 320, 24_000
	// A step costs so much straight and diagonally, and so many times that where somebody must move aside.
	straightStep, diagonalStep, jostle = 5, 7, 4
	// octileExcess is the most by which such steps overstate a straight line.
	octileExcess = 1.08
	// nearerWorth is how many units of walking a place that is one unit nearer to the goal is worth. It
	// decides how round a crowd is.
	nearerWorth = 10
	// While some are still outside, a place that is not so many samples nearer to the goal than to their door
	// loses laneWorth for each that it lacks. The room then fills from the back.
	lane, laneWorth = 4, 3 * nearerWorth
	// cranny is the most free samples that a full room has.
	cranny = 6
	// almostInRange is how far out of range, in samples, a sample counts as in it. Touching is a thinner band.
	almostInRange = 0.8
	// lenient is the share of an agent's radius that must be clear of walls and of others at a sample, since
	// the best point lies between samples.
	lenient   = 0.93
	unreached = math.MaxInt32
)

// The traits of a sample.
const (
	wall     uint8 = 1 << iota // or the goal's body, or dear ground
	occupied                   // by one who is firm
	shared                     // by two such
	borrowed                   // by one who can be asked to move
	inRange
	hidden  // it is near enough, but does not see the goal
	outside // it lies beyond a door from the goal
)

// placeMap is a Dijkstra map of the ground at one goal, finer than the grid, on which those who stand
// are walls. Each free sample is a place, worth more the nearer it is to the goal by walking, and the map
// holds the least sum of the walk to a place and that place's shortfall. Downhill leads to the best one.
type placeMap struct {
	origin        nav.Vec // of sample (0, 0)
	spacing       float64
	width, height int // with a border of walls
	steps         [8]int
	drawn         bool
	rangeWorth    int32   // the walk that a place in range is worth more than any other
	roomInside    bool    // there is room for another that is not outside
	door          nav.Vec // by which some are still to come in,
	doorInUse     bool    // if there is one

	traits  []uint8
	walks   []int32 // to the goal's range, past walls alone
	values  []int32
	doors   doors
	buckets buckets
}

// plan chooses the samples for a site, and returns their number. They lie on the middles and corners of
// cells, where an agent fits a door that it fits at all.
func (g *placeMap) plan(s *site) int {
	radius, cell := s.region.Mover, s.Grid.CellSize()
	g.drawn, g.spacing = false, cell/(2*math.Ceil(cell/(2*radius)))
	for g.spacing < radius/2 {
		g.spacing *= 2
	}
	reach, corner := nav.Vec{X: margin, Y: margin}.Scale(radius), s.Grid.Corner(nav.Cell{})
	size := s.hi.Sub(s.lo).Add(reach).Add(reach)
	tooLarge := func() bool { return !(size.X*size.Y <= mostArea*g.spacing*g.spacing) }
	if tooLarge() && g.spacing <= radius && g.spacing != cell/2 {
		g.spacing *= 2
	}
	lo, hi := s.lo.Sub(reach).Sub(corner).Scale(1/g.spacing), s.hi.Add(reach).Sub(corner).Scale(1/g.spacing)
	if g.width, g.height = 0, 0; tooLarge() || !(hi.X-lo.X < mostSamples && hi.Y-lo.Y < mostSamples) {
		return 0
	}
	lo = nav.Vec{X: math.Floor(lo.X), Y: math.Floor(lo.Y)}
	g.origin, g.width, g.height = corner.Add(lo.Scale(g.spacing)), int(hi.X-lo.X)+2, int(hi.Y-lo.Y)+2
	g.steps = [8]int{1, -1, g.width, -g.width, g.width + 1, g.width - 1, 1 - g.width, -1 - g.width}
	return g.samples()
}

func (g *placeMap) samples() int { return g.width * g.height }

func (g *placeMap) at(x, y int) nav.Vec {
	return g.origin.Add(nav.Vec{X: float64(x), Y: float64(y)}.Scale(g.spacing))
}

func (g *placeMap) point(i int) nav.Vec { return g.at(i%g.width, i/g.width) }

func (g *placeMap) cells(grid *nav.Grid) nav.Rect {
	return grid.CellsIn(g.origin, g.at(g.width, g.height))
}

// wallDigest changes when a wall or a fence on the map does.
func (g *placeMap) wallDigest(grid *nav.Grid) (digest uint32) {
	area := g.cells(grid)
	for y := area.Min.Y; y < area.Max.Y && g.width > 0; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if grid.Blocked(nav.Cell{X: x, Y: y}) {
				digest += uint32(formula.Mix(uint64(y*nav.MaxSide + x)))
			}
		}
	}
	if g.width > 0 {
		for side := range grid.Fences(area) {
			digest += uint32(formula.Mix(formula.Mix(uint64(side.From.Y*nav.MaxSide+side.From.X)) + uint64(side.To.Y*nav.MaxSide+side.To.X)))
		}
	}
	return digest
}

// units converts a length to the map's costs.
func (g *placeMap) units(length float64) int32 {
	return int32(min(length/g.spacing, 2*mostSamples) * straightStep)
}

// length is the inverse of units.
func (g *placeMap) length(units int32) float64 { return float64(units) * g.spacing / straightStep }

func (g *placeMap) inRange(i int) bool { return g.traits[i]&inRange != 0 }
func (g *placeMap) outside(i int) bool { return g.traits[i]&outside != 0 }
func (g *placeMap) open(i int) bool    { return g.traits[i]&(wall|occupied) == 0 }

// draw fills the map, and reports false if it is too large.
func (g *placeMap) draw(s *site) bool {
	n := g.samples()
	if n == 0 {
		return false
	}
	g.traits, g.walks, g.values = buffer.Resize(g.traits, n), buffer.Resize(g.walks, n), buffer.Resize(g.values, n)
	if g.drawGround(s) {
		g.measureWalks(s.Grid, s.region.Mover)
	}
	for i := 0; i < n && s.region.Spot(); i++ {
		g.traits[i] &^= inRange // its one place is taken
	}
	for _, other := range s.standing {
		g.stamp(other, s.region.Mover)
	}
	g.rangeWorth = int32(g.width+g.height) * 2 * straightStep
	g.findDoor(s)
	g.rate()
	g.drawn = true
	return true
}

// drawGround marks the walls and the range, measures straight lines to that, and reports whether there are walls.
func (g *placeMap) drawGround(s *site) (walled bool) {
	r, grid := &s.region, s.Grid
	own := max(1, body.CostFor(s.first, grid, r.Center))
	for _, list := range [...][]int{s.seekers, s.queuers} {
		if len(list) > 0 {
			own = max(own, body.CostFor(s.first, grid, s.solver.Agent(list[0]).Position))
		}
	}
	area, all := g.cells(grid), grid.Bounds()
	plain := area.Min.X > 0 && area.Min.Y > 0 && area.Max.X < all.Max.X && area.Max.Y < all.Max.Y &&
		cheap(grid, area, body.MuchDearer*own)
	fenced := grid.Fenced(area)
	// No sample need look if no wall stands anywhere between the map and the goal.
	goal, _ := grid.CellAt(r.Center)
	view := nav.Rect{
		Min: nav.Cell{X: min(area.Min.X, goal.X), Y: min(area.Min.Y, goal.Y)},
		Max: nav.Cell{X: max(area.Max.X, goal.X+1), Y: max(area.Max.Y, goal.Y+1)},
	}
	seen := !r.InSight || (view.Max.X-view.Min.X)*(view.Max.Y-view.Min.Y) < g.samples() && cheap(grid, view, math.MaxUint8)
	for y := range g.height {
		for x := range g.width {
			i, p := y*g.width+x, g.at(x, y)
			excess := r.Excess(p)
			g.traits[i], g.walks[i] = 0, g.units(max(excess, 0))
			switch {
			case x == 0 || y == 0 || x == g.width-1 || y == g.height-1, excess <= 0 && r.Solid() && r.Gap(p) < (lenient-1)*r.Mover:
				g.traits[i] = wall
			case !plain && (!grid.Fits(p, lenient*r.Mover) || fenced && byFence(grid, p, max(lenient*grid.Clearance(r.Mover), g.spacing*math.Sqrt2/2)) || body.CostFor(s.first, grid, p) > body.MuchDearer*own):
				g.traits[i], walled = wall, true
			case excess > almostInRange*g.spacing:
			case excess > 0 && !plain && !grid.LineOfSight(p, r.Entry(p), 0):
			case seen || r.Sees(grid, p):
				g.traits[i] = inRange
			default:
				g.traits[i], walled = hidden, true
			}
		}
	}
	// On the very edge of a shadow, an agent would lose sight at the least nudge.
	for i := 0; i < len(g.traits) && r.InSight; i++ {
		if g.inRange(i) && (g.traits[i-1]|g.traits[i+1]|g.traits[i-g.width]|g.traits[i+g.width])&hidden != 0 {
			g.traits[i] &^= inRange
		}
	}
	return walled
}

// byFence reports whether a sample is within some distance of a fence. The map is walked both ways, so a ledge is
// as good as a wall.
func byFence(grid *nav.Grid, p nav.Vec, within float64) bool {
	reach := nav.Vec{X: within, Y: within}
	for side := range grid.Fences(grid.CellsIn(p.Sub(reach), p.Add(reach))) {
		if p.OnSegment(side.A, side.B).Dist(p) < within {
			return true
		}
	}
	return false
}

// cheap reports whether all cells of an area are open, have no fence, and cost at most so much.
func cheap(grid *nav.Grid, area nav.Rect, most int) bool {
	if grid.Fenced(area) {
		return false
	}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if c := (nav.Cell{X: x, Y: y}); grid.Blocked(c) || grid.Cost(c) > most {
				return false
			}
		}
	}
	return true
}

// measureWalks lengthens the straight lines to the range where walls make the walk longer, and marks what
// lies beyond a door.
func (g *placeMap) measureWalks(grid *nav.Grid, radius float64) {
	g.doors.reset(grid, g.cells(grid), g.samples(), radius)
	g.buckets.clear()
	for i, traits := range g.traits {
		if g.values[i] = unreached; traits&inRange != 0 {
			g.values[i], g.doors.widest[i] = 0, g.doors.widthAt(g.point(i))
			g.buckets.push(i, 0)
		}
	}
	for i, value := range g.buckets.drain {
		if value != g.values[i] {
			continue
		}
		if !g.inRange(i) && !g.outside(i) && g.doors.narrows(i, g.point(i)) {
			g.traits[i] |= outside
		}
		for d, step := range g.steps {
			next, through := i+step, value+stepCost(d)
			if g.traits[next]&wall == 0 && through < g.values[next] {
				g.values[next], g.doors.widest[next] = through, g.doors.widest[i]
				g.traits[next] = g.traits[next]&^outside | g.traits[i]&outside
				g.buckets.push(next, through)
			}
		}
	}
	for i, value := range g.values {
		if value == unreached {
			g.traits[i] |= wall
		} else {
			g.walks[i] = max(g.walks[i], int32(float64(value)/octileExcess))
		}
	}
}

func stepCost(d int) int32 { return straightStep + int32(d>>2)*(diagonalStep-straightStep) }

// span returns the samples of one axis, inside the border, that lie within a reach of a coordinate.
func (g *placeMap) span(at, reach float64, size int) (first, last int) {
	bound := func(x float64) int { return int(max(0, min(x/g.spacing, float64(size)))) }
	return max(1, bound(at-reach)+1), min(bound(at+reach), size-2)
}

// within yields the samples that lie within a reach of a point, and the squares of their distances.
func (g *placeMap) within(p nav.Vec, reach float64) func(yield func(int, float64) bool) {
	return func(yield func(int, float64) bool) {
		left, right := g.span(p.X-g.origin.X, reach, g.width)
		top, bottom := g.span(p.Y-g.origin.Y, reach, g.height)
		for y := top; y <= bottom; y++ {
			for x := left; x <= right; x++ {
				if way := g.at(x, y).Sub(p); way.Dot(way) < reach*reach && !yield(y*g.width+x, way.Dot(way)) {
					return
				}
			}
		}
	}
}

// stamp marks the samples at which a mover would overlap one who stands.
func (g *placeMap) stamp(other stander, radius float64) {
	for i := range g.within(other.at, float64(lenient*(radius+other.radius))) {
		switch {
		case !other.firm:
			g.traits[i] |= borrowed
		case g.traits[i]&occupied != 0:
			g.traits[i] |= shared
		default:
			g.traits[i] |= occupied
		}
	}
}

// insideWorth returns the walk that a place in the goal's room is worth more than one outside.
func (g *placeMap) insideWorth() int32 { return nearerWorth * g.rangeWorth / 2 }

// findDoor notes the door that the nearest agent who is still outside will come in by.
func (g *placeMap) findDoor(s *site) {
	start := -1
	for _, list := range [...][]int{s.seekers, s.queuers} {
		for _, seeker := range list {
			for i := range g.within(s.solver.Agent(seeker).Position, g.spacing) {
				if g.traits[i]&(outside|wall) == outside && (start < 0 || g.walks[i] < g.walks[start]) {
					start = i
				}
			}
		}
	}
	if g.doorInUse = start >= 0; !g.doorInUse {
		return
	}
	// The values still hold the walks as they were measured.
	for next := start; g.outside(start); start = next {
		for _, step := range g.steps {
			if g.values[start+step] < g.values[next] {
				next = start + step
			}
		}
	}
	g.door = g.point(start)
	g.doorInUse = g.soleDoor(float64(g.doors.door) * s.Grid.CellSize())
}

// soleDoor reports whether all ways into the goal's room lie within some width of the door. With another, the places
// that keep clear of an agent's door would always draw it round to that one, and back again.
func (g *placeMap) soleDoor(width float64) bool {
	for i, traits := range g.traits {
		for _, step := range g.steps[:4] {
			if traits&(outside|wall) == outside && g.traits[i+step]&(outside|wall) == 0 && g.point(i).Dist(g.door) > width {
				return false
			}
		}
	}
	return true
}

// shortfall returns how much worse a place is than one in range, as a walk.
func (g *placeMap) shortfall(i int) (value int32) {
	if g.traits[i]&borrowed != 0 {
		value = margin * straightStep
	}
	if g.inRange(i) {
		return value
	}
	if value += g.rangeWorth + nearerWorth*g.walks[i]; g.outside(i) {
		return value + g.insideWorth()
	}
	if g.doorInUse {
		value += min(laneWorth*max(0, g.walks[i]+lane*straightStep-g.units(g.point(i).Dist(g.door))), g.insideWorth()/2)
	}
	return value
}

// rate gives each open sample its value.
func (g *placeMap) rate() {
	g.buckets.clear()
	room := 0
	for i := range g.values {
		if g.values[i] = unreached; !g.open(i) {
			continue
		}
		if !g.outside(i) {
			room++
		}
		// In the open there is always a better sample, so only those at an edge can be best.
		if !g.inRange(i) && g.open(i-1) && g.open(i+1) && g.open(i-g.width) && g.open(i+g.width) {
			continue
		}
		value := g.shortfall(i)
		g.values[i] = value
		g.buckets.push(i, value)
	}
	g.roomInside = room > cranny
	for i, value := range g.buckets.drain {
		if value != g.values[i] {
			continue
		}
		factor := int32(1)
		if g.traits[i]&borrowed != 0 {
			factor = jostle
		}
		for d, step := range g.steps {
			if next, through := i+step, value+factor*stepCost(d); through < g.values[next] && g.open(next) {
				g.values[next] = through
				g.buckets.push(next, through)
			}
		}
	}
}
