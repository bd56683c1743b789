package hierarchy

import "slices"

// What it costs, in grains, to retrace an edge, and a step at either end.
const legGrains, endStepGrains = 120, 10

// Route is what a search has found. Cells are the graph's indices.
type Route struct {
	Start int
	// Runs holds a 0 for each link, whose exit is the next of Exits.
	Runs  []Run
	Exits []int
	Cost  int64 // exact, and without the start's own
}

// Route returns the route of a search that has Found one. It is valid until the next search.
func (s *Search) Route() *Route {
	t, r := s.table, &s.route
	s.chain = s.chain[:0]
	for id := s.last; id >= 0; id = s.states[id].parent {
		s.chain = append(s.chain, id)
	}
	slices.Reverse(s.chain)
	first, last := &s.states[s.chain[0]], &s.states[s.last]
	r.Start, r.Exits, r.Cost = int(^first.parent), r.Exits[:0], last.cost-first.cost

	entry := r.Start
	cl, k, root, place := t.locate(entry, s.chain[0])
	r.Runs = r.Runs[:0]
	if run := Run(first.route); run != 0 {
		r.Start, r.Runs = entry-run.Steps()*t.graph.Step[run.Dir()], append(r.Runs, run)
	}
	joint := len(r.Runs)
	r.Runs = t.appendHomeward(r.Runs, cl.homeward[k*t.places:], root, place)
	r.Cost += s.price(r.Start, r.Runs...)
	s.mend(entry, joint)
	for k, id := range s.chain[1:] {
		from, route, joint := &t.nodes[s.chain[k]], s.states[id].route, len(r.Runs)
		if route == byLink {
			r.Runs, r.Exits = append(r.Runs, 0), append(r.Exits, int(t.nodes[id].cell))
			continue
		}
		runs := t.runsOf(from, route)
		r.Runs = append(r.Runs, runs[:slices.Index(runs, 0)]...)
		s.mend(int(from.cell), joint)
	}
	cl, k, root, place = t.locate(int(last.goal), s.last)
	end, joint := int(t.nodes[s.last].cell), len(r.Runs)
	r.Runs = t.appendOutward(r.Runs, cl.outward[k*t.places:], root, place)
	r.Cost += s.price(end, r.Runs[joint:]...)
	s.mend(end, joint)
	if last.exit != 0 {
		joint, r.Runs = len(r.Runs), append(r.Runs, last.exit)
		r.Cost += s.price(int(last.goal), last.exit)
		s.mend(int(last.goal), joint)
	}
	s.Grains += legGrains * len(s.chain)
	return r
}

// locate returns the home of cell i, which of its nodes one is, and the places of the node and the cell.
func (t *Table) locate(i int, id int32) (cl *cluster, k, root, place int) {
	x, y := t.graph.Coords(i)
	c, place := t.home(x, y)
	cl, n := &t.clusters[c], &t.nodes[id]
	return cl, slices.Index(cl.nodes, id), place + (int(n.y)-y)*t.span + int(n.x) - x, place
}
