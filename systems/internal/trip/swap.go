package trip

import (
	"slices"

	"github.com/archenav/arche-nav/internal/memory"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
	"github.com/archenav/arche-nav/systems/internal/formation"
	"github.com/archenav/arche-nav/systems/internal/plan"
)

// A gap shuffles a group. Where the shape is not the player's own, members of one size then swap places, so that
// nobody has to push through the ranks while they wait.
const (
	// swapEvery is the seconds between the rounds of swaps, and swapPartners with how many others each tries in one.
	swapEvery, swapPartners = 0.25, 48
	// leastSwapGain is by how much a swap must lower the summed squares of their ways, in squares of their radius.
	leastSwapGain = 12
	// Once the foremost is so many stations from the goal, the places count and not the shape, which walls may have broken.
	closingStations = 4
)

// swapper is a member that may swap, in the frame of its corridor or, when closing, of the world.
type swapper struct {
	*Trip
	stands, place nav.Vec
}

// swapPlaces runs a round of swaps if one is due. The pace must have been set.
func (b *Book) swapPlaces(g *Group, planner *plan.Planner) {
	every := body.Ticks(swapEvery, 1/b.Scene.TickSeconds())
	if g.Shape == formation.Kept && !g.Boxed || g.OwnSpeed || b.tick%every != 0 || !b.hasTime(planner) {
		return
	}
	for _, s := range g.Stages {
		s.closing = false
	}
	for t := range g.present {
		t.stage.closing = t.stage.closing || t.inLane && !t.leadsOn() && t.Station+closingStations >= len(t.stage.Corridor.Stations)
	}
	all := b.swappers[:0]
	for t := range g.present {
		if t.inLane && t.walking() && t.mover.Path.Walkable() && memory.Open(&t.mover.Agent.Memory).Phase == memory.Travelling {
			s := t.stage
			stands, place := s.Corridor.Frame(t.Station, t.progress+t.lead, t.mover.At, s.Offsets[t.index])
			if s.closing {
				stands, place = t.mover.At, s.Places[t.index]
			}
			all = append(all, swapper{t, stands, place})
		}
	}
	b.swappers = all
	// In a large group, each round tries other partners.
	partners := min(len(all)/2, swapPartners)
	for k := range partners {
		apart := 1 + (k*(len(all)/2)/partners+b.tick/every)%(len(all)/2)
		for i := range all {
			if x, y := &all[i], &all[(i+apart)%len(all)]; x.gainsWith(y) {
				x.place, y.place = y.place, x.place
				g.swap(x.Trip, y.Trip)
			}
		}
	}
	b.layout.Work += len(all) * (1 + partners/8)
}

func (x *swapper) gainsWith(y *swapper) bool {
	gain := -2 * x.stands.Sub(y.stands).Dot(x.place.Sub(y.place))
	if gain <= 0 || x.stage != y.stage {
		return false
	}
	mine, theirs := &x.mover.Path.Request, &y.mover.Path.Request
	return gain > leastSwapGain*mine.Radius*mine.Radius && mine.Radius == theirs.Radius && mine.Kind == theirs.Kind
}

// swap gives two members on one stage each other's places, there and from there on.
func (g *Group) swap(x, y *Trip) {
	exchange := func(list []nav.Vec) {
		if len(list) > 0 {
			list[x.index], list[y.index] = list[y.index], list[x.index]
		}
	}
	for _, s := range g.Stages[slices.Index(g.Stages, x.stage):] {
		exchange(s.Draft)
		exchange(s.Offsets)
		exchange(s.Places)
	}
	exchange(g.Kept)
	x.Due, y.Due = true, true
}
