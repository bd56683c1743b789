package bench

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	sceneField components.FieldID = 1
	// aftermath is how many ticks a scene runs at least, to see the work that its event leaves for later.
	aftermath = 120
)

// order is a request, and who makes it.
type order struct {
	entity  ecs.Entity
	request components.PathRequest
}

// longOrder returns an order for the longest of some trips, from where an agent of a radius has room.
func (s *stage) longOrder(reference *nav.Grid, request components.PathRequest) order {
	const tried = 50
	finder, longest, most := nav.NewFinder(reference), s.trips[0], 0.0
	for _, t := range s.trips[:tried] {
		if cost := finder.Find(t.from, t.to).Cost; cost > most {
			longest, most = t, cost
		}
	}
	roomy := func(c nav.Cell) nav.Vec {
		at, _ := reference.NearestFree(reference.Center(c), request.Radius)
		c, _ = reference.CellFor(at, request.Radius)
		return reference.PointFor(c, request.Radius)
	}
	request.Goal, request.Partial = roomy(longest.to), request.Radius > 0
	return order{s.spawn(roomy(longest.from)), request}
}

func (s *stage) send(orders []order) {
	for _, o := range orders {
		s.plugin.Request(o.entity, o.request)
	}
}

// asking returns a script that does something in its first tick and sends some orders. Their answers must
// be those of a bare search.
func (s *stage) asking(event func(), orders ...order) script {
	return script{
		ticks: s.size(aftermath), answered: s.served,
		before: func(tick int) {
			if tick == 0 {
				event()
				s.send(orders)
			}
		},
		check: func() error { return s.checkAnswers(orders) },
	}
}

func (s *stage) checkAnswers(orders []order) error {
	finder := nav.NewFinder(s.grid.Clone())
	for _, o := range orders {
		q := nav.Query{Radius: o.request.Radius, Partial: o.request.Partial}
		q.From, _ = s.grid.CellFor(s.at(o.entity), q.Radius)
		q.To, _ = s.grid.CellFor(o.request.Goal, q.Radius)
		if o.request.Penalty != 0 {
			q.Penalty = s.plugin.Fields.Values(o.request.Penalty).Influence
		}
		route, path := finder.Search(q), component[components.Path](s, o.entity)
		if path == nil || !path.Walkable() || path.Status != route.Status || !same(path.Cost, route.Cost) {
			return fmt.Errorf("the request from %v to %v got %+v, want %v at cost %g", q.From, q.To, path, route.Status, route.Cost)
		}
	}
	return nil
}

// flood makes more requests than several ticks can serve.
func flood(smooth bool) func(*stage) script {
	return func(s *stage) script {
		s.start()
		s.load()
		request := components.PathRequest{Radius: walkerRadius, Smoothing: components.SmoothNever}
		if smooth {
			request.Smoothing = components.SmoothAlways
		}
		const checked = 50
		orders := make([]order, s.size(10_000*512/max(s.grid.Width(), 512)))
		for i := range orders {
			request.Goal = s.somewhere()
			orders[i] = order{s.spawn(s.somewhere()), request}
		}
		sc := s.asking(func() {}, orders...)
		sc.ticks, sc.check = 1, func() error { return s.checkAnswers(orders[:min(checked, len(orders))]) }
		return sc
	}
}

// heldDoor has one standing agent hold the only door of a room, and another a walker's goal in it.
func heldDoor(s *stage) script {
	middle := s.clearing(s.grid.Width() / 8)
	door := nav.Cell{X: middle.X - 4, Y: middle.Y}
	s.must(cmp.Or(s.grid.SetBlockedRect(square(middle, 9), true), s.grid.SetBlockedRect(square(middle, 7), false), s.grid.SetBlocked(door, false)))
	s.start()
	for _, c := range [...]nav.Cell{door, middle} {
		give(s, s.spawn(s.grid.Center(c)), components.Agent{Radius: 0.45})
	}
	from := s.grid.Center(nav.Cell{X: door.X - 3, Y: door.Y})
	walker := s.walker(from)
	s.load()
	sc := s.asking(func() {}, order{walker, components.PathRequest{Goal: s.grid.Center(middle)}})
	sc.ticks = s.size(10 * aftermath)
	sc.check = func() error {
		if s.at(walker).X > s.grid.Center(door).X {
			return errors.New("the walker has got past the agent in the door")
		}
		return s.checkCrowd([]ecs.Entity{walker}, func(int) nav.Vec { return from }, 1)
	}
	return sc
}

func penaltyOnGoal(s *stage) script {
	s.start(systems.InfluenceField{ID: sceneField})
	o := s.longOrder(s.grid, components.PathRequest{Penalty: sceneField})
	give(s, s.spawn(o.request.Goal), components.FieldSource{Fields: sceneField, Strength: 100})
	s.load()
	return s.asking(func() {}, o)
}

func dijkstra(s *stage) script {
	s.start()
	o := s.longOrder(s.grid, components.PathRequest{Algorithm: nav.Dijkstra})
	s.load()
	return s.asking(func() {}, o)
}

// wideOrders returns an order for each of some widths in cells. It bakes none of them on the stage.
func (s *stage) wideOrders(reference *nav.Grid, narrowest, count int) (orders []order) {
	for width := narrowest; width < narrowest+count; width++ {
		orders = append(orders, s.longOrder(reference, components.PathRequest{Radius: float64(width)/2 - 0.1}))
	}
	return orders
}

func newWidths(count int) func(*stage) script {
	return func(s *stage) script {
		s.start()
		orders := s.wideOrders(s.grid.Clone(), 2, count)
		s.load()
		return s.asking(func() {}, orders...)
	}
}

// largeEdit builds on a sixteenth of a map on which some widths are in use.
func largeEdit(widths int) func(*stage) script {
	return func(s *stage) script {
		s.start()
		site, edited := square(nav.Cell{X: s.grid.Width() / 2, Y: s.grid.Height() / 2}, s.grid.Width()/4), s.grid.Clone()
		s.must(edited.SetBlockedRect(site, true))
		orders := s.wideOrders(edited, 1, widths)
		s.send(orders)
		s.load()
		return s.asking(func() { s.must(s.grid.SetBlockedRect(site, true)) }, orders...)
	}
}

func nearestOfMany(s *stage) script {
	const within, nearest = 8, 20 // cells; no destination is so near that the asker starts in range
	s.start()
	from := s.somewhere()
	for range s.size(5000) {
		if at := s.somewhere(); at.Dist(from) > nearest {
			give(s, s.spawn(at), components.Destination{Group: 1})
		}
	}
	asker := s.spawn(from)
	s.load()
	sc := s.asking(func() {}, order{asker, components.PathRequest{Nearest: 1, Within: within}})
	sc.check = func() error {
		path := component[components.Path](s, asker)
		if path.Status != nav.Found || path.Points[len(path.Points)-1].Dist(s.at(path.Destination)) > within+1e-3 {
			return fmt.Errorf("the path does not end in range: %+v", path)
		}
		return nil
	}
	return sc
}

// boundlessFlee moves a threat that is fled on a field with no Range. The answer is the field's refresh.
func boundlessFlee(s *stage) script {
	s.start(systems.DistanceField{ID: sceneField})
	first, second := s.somewhere(), s.somewhere()
	threat := give(s, s.spawn(first), components.FieldSource{Fields: sceneField})
	fleer := give(s, s.walker(first), components.FieldFollower{Field: sceneField, Flee: true})
	s.load()
	return script{
		ticks:    s.size(aftermath),
		before:   func(int) { *component[components.Position](s, threat) = components.Position(second) },
		answered: func() bool { return s.plugin.Fields.Sample(sceneField, second) == 0 },
		check:    func() error { return s.checkCrowd([]ecs.Entity{fleer}, func(int) nav.Vec { return first }, 1) },
	}
}

// oneMoreLink adds a link to many, and asks for the route that takes it.
func oneMoreLink(s *stage) script {
	for range s.size(10_000) {
		// A link that is there already, or joins a cell to itself, is refused.
		_ = s.grid.AddLink(nav.Link{From: s.place(s.rng), To: s.place(s.rng), Cost: 1, TwoWay: true})
	}
	s.start()
	o := s.longOrder(s.grid, components.PathRequest{})
	from, _ := s.grid.CellAt(s.at(o.entity))
	to, _ := s.grid.CellAt(o.request.Goal)
	s.load()
	return s.asking(func() { s.must(s.grid.AddLink(nav.Link{From: from, To: to, Cost: 1})) }, o)
}
