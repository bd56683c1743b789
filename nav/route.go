package nav

// Route is the result of a search. Its slices belong to the [Finder] and stay valid until that finder's
// next search; copy them to keep them.
type Route struct {
	Status Status
	// Cost is the route's length in cells, weighted by their costs, plus the costs of its links.
	Cost float64
	// Cells holds the start, the corners and the end, joined by straight or 45° runs, or by links. It
	// holds one cell if the start is a goal, and none unless Status is Found or Partial. The runs are straight in
	// cell coordinates, which on hexagons may be a zigzag in the world: see [Route.AppendSteps].
	Cells []Cell
	// Links holds each i, in order, for which a link leads from Cells[i] to Cells[i+1].
	Links []int
	// Area is the index of the one of Query.Areas that the route leads to.
	Area int
	// Work is what the search cost, in units of about one node of JPS+; other jobs count in the same.
	// It does not depend on the machine, so it suits a budget.
	Work int
}

// AppendSteps appends every cell of the route to dst, from the start to the end.
func (r Route) AppendSteps(dst []Cell) []Cell {
	links := r.Links
	for i, to := range r.Cells {
		if len(links) > 0 && links[0] == i-1 {
			links = links[1:]
		} else if i > 0 {
			for c := r.Cells[i-1].toward(to); c != to; c = c.toward(to) {
				dst = append(dst, c)
			}
		}
		dst = append(dst, to)
	}
	return dst
}

// toward returns the neighbour of c that lies towards another cell.
func (c Cell) toward(to Cell) Cell { return Cell{c.X + sign(to.X-c.X), c.Y + sign(to.Y-c.Y)} }

// runTo extends the route by a straight or 45° run, and drops a corner at which it does not turn.
func (r *Route) runTo(c Cell) {
	last := len(r.Cells) - 1
	if end := r.Cells[last]; c == end {
		return
	} else if last > 0 && (len(r.Links) == 0 || r.Links[len(r.Links)-1] != last-1) {
		before := r.Cells[last-1]
		if sign(end.X-before.X) == sign(c.X-end.X) && sign(end.Y-before.Y) == sign(c.Y-end.Y) {
			r.Cells[last] = c
			return
		}
	}
	r.Cells = append(r.Cells, c)
}

func (r *Route) linkTo(c Cell) {
	r.Links = append(r.Links, len(r.Cells)-1)
	r.Cells = append(r.Cells, c)
}
