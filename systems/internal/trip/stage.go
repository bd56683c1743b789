package trip

import (
	"cmp"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/internal/buffer"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

const (
	// checkEvery is the seconds between the checks that a group's route is still open. Each member's own is
	// checked at every edit.
	checkEvery = 0.5
	// mostScouts is how often a stage searches, for ever narrower members, before it makes do.
	mostScouts = 4
	// leastHeading is the least way, in cells, over which the direction at an end of a route is taken.
	leastHeading = 3
	// bystanderSpans is how far from a group's goal, in its spans beyond its shape, those who stand there count.
	bystanderSpans = 2
	// longestCorridor is the longest route, in cells, beside which lanes can be laid out within a tick.
	longestCorridor = 8192
	// aboutTurn is the cosine of the sharpest turn that a column files round. At a sharper one it would meet itself.
	aboutTurn = -0.8
)

// stage is one leg of a group: its route, and each member's lane and place.
type stage struct {
	Step int
	Cursor
	Scout plan.Scout
	// Scouts counts its searches, and Tried says that the latest is not a short one.
	Scouts int  `json:",omitempty"`
	Tried  bool `json:",omitempty"`
	// Draft holds each member's offset, from when the shape is made until the places are.
	Draft []nav.Vec `json:",omitempty"`
	// Ready says that the rest has been laid out.
	Ready bool `json:",omitempty"`
	// Filing says that the members pass its end one after another, so that all have that for their place.
	Filing bool `json:",omitempty"`
	// End is the group's way from its start to the end of this leg, and Length that of the leg.
	End, Length     float64
	Facing          nav.Vec   `json:",omitzero"` // at its end, unless the shape is kept
	Offsets, Places []nav.Vec // by member
	Corridor        formation.Corridor

	closing         bool  // in this round of swaps
	roomy, shuffled bool  // in this tick: see lookAround
	proxy           *Trip // who takes the scout to the planner in this tick
}

func (b *Book) newStage() *stage {
	if len(b.spare) == 0 {
		return &stage{}
	}
	s := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	draft, offsets, places := s.Draft, s.Offsets, s.Places
	*s = stage{Scout: plan.Scout{Points: s.Scout.Points[:0]}, Corridor: formation.Corridor{Stations: s.Corridor.Stations[:0]}}
	s.Draft, s.Offsets, s.Places = draft[:0], offsets[:0], places[:0]
	return s
}

// listUnits lists the members that can be given a place, where they start a stage: as they stand if it is the
// first or has been laid out before, and else on their places of the one before.
func (b *Book) listUnits(g *Group, s *stage) {
	b.units, b.members = b.units[:0], b.members[:0]
	i := slices.Index(g.Stages, s)
	for t := range g.present {
		agent := t.mover.Agent
		if agent == nil {
			agent = &components.Agent{}
		}
		grid, at := b.Scene.Grid(agent.Kind), t.mover.At
		if i > 0 && len(g.Stages[i-1].Places) > 0 && (len(s.Places) == 0 || t.stage != s) {
			at = g.Stages[i-1].Places[t.index]
		}
		if t.mover.Placed && body.Valid(agent, t.mover.At, grid) {
			b.units = append(b.units, formation.Unit{At: at, Radius: max(body.Radius(agent, grid), body.Exact*grid.CellSize()), Grid: grid})
			b.members = append(b.members, t)
		}
	}
}

// prepare takes a stage as far as it can in this tick: through its search and its shape, to its layout.
func (b *Book) prepare(g *Group, s *stage, planner *plan.Planner) {
	s.proxy = nil
	for t := range g.present {
		if t.stage == s {
			t.Due, s.proxy = true, cmp.Or(s.proxy, t)
		}
	}
	b.listUnits(g, s)
	for s.proxy != nil && len(b.units) > 0 && s.Scout.Status != nav.Found && len(s.Draft) == 0 {
		if s.Scouts == 0 || s.Scout.Status != nav.Pending {
			from, request := b.chooseScout(g.Stops[s.Leg])
			// The tables that the last search has baked may tell of a member with a better chance.
			if s.Scouts >= mostScouts || s.Scouts > 0 && request == s.Scout.Request && from.Dist(s.Scout.From) < b.units[0].Grid.CellSize() {
				break
			}
			s.Scout = plan.Scout{From: from, Request: request, Points: s.Scout.Points[:0]}
			s.Scouts, s.Tried = s.Scouts+1, false
		}
		if !s.Tried {
			s.Tried = planner.Try(s.proxy.Entity, &s.Scout)
		}
		if s.Scout.Status == nav.Pending {
			return
		}
	}
	s.proxy = nil
	if len(s.Draft) == 0 && b.hasTime(planner) {
		b.draft(g, s)
	}
	if len(s.Draft) > 0 && b.hasTime(planner) {
		b.layOut(g, s)
	}
}

// ends returns where the route of a stage ends, and its directions at its start and there. There must be units.
func (b *Book) ends(g *Group, s *stage) (end, first, last nav.Vec) {
	route := s.Scout.Points
	if len(route) == 0 {
		route = []nav.Vec{formation.Middle(b.units), g.Stops[s.Leg]}
	}
	first, last = formation.Headings(route, max(formation.Span(b.units)/2, leastHeading*b.units[0].Grid.CellSize()))
	return route[len(route)-1], first, last
}

// draft makes the shape of a stage.
func (b *Book) draft(g *Group, s *stage) {
	s.Draft = buffer.Resize(s.Draft, len(g.Members))
	if clear(s.Draft); len(b.units) == 0 {
		return
	}
	end, first, last := b.ends(g, s)
	ranks := 1
	if _, more := g.after(s.Cursor); g.Shape == formation.Line && !more {
		ranks = b.layout.Ranks(b.units, end, cmp.Or(g.Facing, last), g.Gap)
	}
	if k := slices.Index(g.Stages, s); k > 0 && g.Stages[k-1].Filing {
		for i, t := range b.members { // they keep their order
			b.units[i].At = formation.Turned(g.Stages[k-1].Offsets[t.index], first)
		}
	}
	b.shape(g, first, ranks)
	for i, t := range b.members {
		s.Draft[t.index] = b.units[i].Offset
	}
}

// chooseScout returns the search for a group: from its middle, for the widest member that may get to the goal.
func (b *Book) chooseScout(goal nav.Vec) (from nav.Vec, request components.PathRequest) {
	middle, best, hopeful := formation.Middle(b.units), 0, false
	least := formation.Narrowest(b.units)
	near, _ := least.Grid.NearestFree(goal, least.Radius)
	for i := range b.units {
		u, chosen := &b.units[i], &b.units[best]
		hope := !u.Grid.Baked(u.Radius) || joined(u.Grid, u.At, near, u.Radius)
		better := u.Radius > chosen.Radius || u.Radius == chosen.Radius && u.At.Dist(middle) < chosen.At.Dist(middle)
		if i == 0 || hope && !hopeful || hope == hopeful && better {
			best, hopeful = i, hope
		}
	}
	u := &b.units[best]
	request = components.PathRequest{Goal: goal, Partial: true, Radius: u.Radius, Smoothing: components.SmoothAlways}
	if agent := b.members[best].mover.Agent; agent != nil {
		request.Kind = agent.Kind
	}
	if cell, ok := u.Grid.CellFor(middle, u.Radius); ok && u.Grid.LineOfSight(u.At, middle, u.Radius) && u.Grid.Fits(u.Grid.PointFor(cell, u.Radius), u.Radius) {
		return middle, request
	}
	return u.At, request
}

// joined reports whether a route leads from one point to another, on tables that are baked.
func joined(grid *nav.Grid, from, to nav.Vec, radius float64) bool {
	start, _ := grid.CellFor(from, radius)
	end, _ := grid.CellFor(to, radius)
	return grid.Reachable(start, end, radius)
}

// layOut gives the members of a stage their places and lanes.
func (b *Book) layOut(g *Group, s *stage) {
	route, stop, grid := s.Scout.Points, g.Stops[s.Leg], b.Scene.Grid(s.Scout.Request.Kind)
	if len(s.Places) == 0 {
		s.End += formation.Length(route)
	}
	s.Ready, s.Length, s.Corridor.Stations = true, formation.Length(route), s.Corridor.Stations[:0]
	s.Offsets, s.Places = s.Offsets[:0], s.Places[:0]
	for range g.Members {
		s.Offsets, s.Places = append(s.Offsets, nav.Vec{}), append(s.Places, stop)
	}
	for i, t := range b.members {
		b.units[i].Offset = s.Draft[t.index]
	}
	if s.Draft = s.Draft[:0]; len(b.units) == 0 || grid == nil {
		return
	}
	end, _, last := b.ends(g, s)
	if g.Shape != formation.Kept {
		s.Facing = cmp.Or(g.Facing, last)
	}
	if s.Corridor.Turning = g.Shape != formation.Kept && g.Facing == (nav.Vec{}); !s.Corridor.Turning {
		last = nav.Vec{X: 1}
	}
	if s.Filing = g.filesRound(s, end, last); s.Filing {
		for i := range b.units {
			b.units[i].Place = end
		}
	} else {
		b.layout.Settle(b.units, grid, end, last, b.bystanders(g, s, end))
	}
	for i, t := range b.members {
		s.Offsets[t.index], s.Places[t.index] = b.units[i].Offset, b.units[i].Place
		if t.stage == s {
			t.Station = 0
		}
	}
	if len(route) > 0 && !s.Scout.Linked && body.AnyAngle(grid) && s.Length < longestCorridor*grid.CellSize() {
		s.Corridor.Slowing = b.Scene.TerrainSpeed()
		b.layout.Survey(&s.Corridor, b.units, grid, route, s.Scout.Request.Radius)
	}
}

// filesRound reports whether a group follows its head round the end of a stage, which it reaches in some direction.
// Otherwise it takes its shape there, and all turn at once.
func (g *Group) filesRound(s *stage, end, heading nav.Vec) bool {
	next, more := g.after(s.Cursor)
	return more && g.Shape == formation.Column && s.Corridor.Turning && heading.Dot(g.Stops[next.Leg].Sub(end).Unit()) > aboutTurn
}

// shape gives the units their offsets for a route that starts some way.
func (b *Book) shape(g *Group, heading nav.Vec, ranks int) {
	if g.Shape != formation.Kept {
		b.layout.Arrange(b.units, g.Shape, cmp.Or(g.Facing, heading), g.Gap, ranks)
		for i := 0; i < len(b.units) && g.Facing != (nav.Vec{}); i++ {
			b.units[i].Offset = formation.Turned(b.units[i].Offset, g.Facing)
		}
		return
	}
	if len(g.Kept) == 0 {
		g.Boxed = !b.layout.Keep(b.units, b.units[0].Grid.CellSize())
		g.Kept = make([]nav.Vec, len(g.Members))
		for i, t := range b.members {
			g.Kept[t.index] = b.units[i].Offset
		}
	}
	for i, t := range b.members {
		b.units[i].Offset = g.Kept[t.index]
	}
}

// bystanders returns those who stand near where a group is to stop, and the places of other groups there.
func (b *Book) bystanders(g *Group, s *stage, end nav.Vec) []formation.Body {
	b.bodies = b.bodies[:0]
	if _, more := g.after(s.Cursor); more {
		return nil
	}
	reach := 0.0
	for i := range b.units {
		reach = max(reach, b.units[i].Offset.Len())
	}
	reach += float64(bystanderSpans * formation.Span(b.units))
	add := func(agent *components.Agent, at nav.Vec) {
		grid := b.Scene.Grid(agent.Kind)
		if body.Valid(agent, at, grid) && at.Dist(end) < reach+body.Radius(agent, grid) && b.Scene.Collide(agent.Kind, s.Scout.Request.Kind) {
			b.bodies = append(b.bodies, formation.Body{At: at, Radius: body.Radius(agent, grid)})
		}
	}
	if b.stood != b.tick {
		b.standers, b.stood = b.Scene.Resting(b.standers[:0]), b.tick
	}
	for _, other := range b.standers {
		if t := b.find(other.Entity); t == nil || t.group == nil {
			add(other.Agent, other.At)
		}
	}
	for _, other := range b.groups {
		if other == g || len(other.Stages) == 0 {
			continue
		}
		last := other.Stages[len(other.Stages)-1]
		if _, more := other.after(last.Cursor); more || !last.Ready {
			continue
		}
		b.layout.Work += len(other.Members) / 2
		for t := range other.present {
			if mover, alive := b.Scene.Mover(t.Entity); alive && mover.Agent != nil {
				add(mover.Agent, last.Places[t.index])
			}
		}
	}
	b.layout.Work += len(b.standers) / 4
	return b.bodies
}

// outdated reports, now and then, whether a wall has cut a stage's route, or a way has opened to its goal.
func (b *Book) outdated(g *Group, s *stage) bool {
	grid, request := b.Scene.Grid(s.Scout.Request.Kind), &s.Scout.Request
	if b.tick%body.Ticks(checkEvery, 1/b.Scene.TickSeconds()) != 0 || grid == nil || len(s.Scout.Points) == 0 {
		return false
	}
	all, front, walked := s.Corridor.Stations, 0, false
	for t := range g.present {
		if t.stage == s {
			front, walked = max(front, t.Station), true
		}
	}
	if !walked {
		return false
	}
	if s.Scout.Status == nav.Partial && grid.Baked(request.Radius) && joined(grid, s.Scout.Points[len(s.Scout.Points)-1], request.Goal, request.Radius) {
		return true
	}
	// What is cut behind the foremost is for those behind to mend by themselves.
	for from, j := front, front+1; j < len(all); j++ {
		if all[j].Bend || j == len(all)-1 {
			if !grid.LineOfSight(all[from].At, all[j].At, body.Clearance(request.Radius, grid)) {
				return true
			}
			from = j
		}
	}
	b.layout.Work += len(all) / 8
	return false
}

// Draw implements plan.Lane.
func (t *Trip) Draw(dst []nav.Vec, ground *nav.Ground, from nav.Vec, radius float64) ([]nav.Vec, int) {
	s := t.stage
	w := formation.Walker{Ground: ground, From: from, Place: s.Places[t.index], Offset: s.Offsets[t.index], Radius: radius, Station: t.Station}
	dst = s.Corridor.Lane(dst, &w)
	return dst, w.Work
}
