package avoidance

import "github.com/archenav/arche-nav/nav"

// Memory is what an agent remembers of the crowd.
//
// It is saved by field name. Add and drop fields freely, as long as zero suits a new agent,
// but give a field a new name when its type or meaning changes.
type Memory struct {
	// Position is where the agent stood at the last step.
	Position nav.Vec
	// Reach is its radius and longest step.
	Reach float32
	// Pace is the speed that it preferred when it last looked round.
	Pace float32
	// Swerve is what it adds to its preferred velocity while it is coasting.
	Swerve [2]float32 `json:",omitzero"`
	// Heading is the way that it wished to go at the last step.
	Heading [2]float32 `json:",omitzero"`
	// Headway is how far it has come on its way in the Steps since it looked round.
	Headway float32 `json:",omitempty"`
	Steps   uint8   `json:",omitempty"`
	// Coasting is for how many more steps it need not look round, and Alone for how many of those nobody can reach it.
	Coasting uint8
	Alone    uint8 `json:",omitempty"`
	// InOpen says that no wall was within reach in the last step, if that is known.
	InOpen bool `json:"-"`
	// Cleared says that no wall was within the reach of its coast when that began. It only spares looking for walls,
	// and is not saved.
	Cleared bool `json:"-"`
	Bearing
	// Gained is the share of its own width that it has made good while Stalled.
	Gained float32
	// Among says that it saw others when it last looked round.
	Among bool `json:",omitempty"`
	// Grid is the one that it was on at the last step.
	Grid uint8 `json:",omitempty"`
	// Passing is the side on which it is going round some who stand or are slow: 1 for the right, or -1.
	Passing int8
	Escape  nav.Vec
}

// Bearing is the part of an agent's memory that its neighbours go by.
type Bearing struct {
	// Intent is the velocity that it was pressing for, whether or not there was room.
	Intent nav.Vec
	// Stalled is for how many seconds it has wanted to move without gaining its own width.
	Stalled float32
	// Strain runs from 0, when it moves freely, to 1, when it is held up.
	Strain float32
	// Sway is how sharply it is keeping to the right of oncoming traffic: the tangent of the angle.
	Sway float32
	// Drive is its claim to the right of way against oncoming agents.
	Drive float32
	// Pressure is the claim of the agent that it is making room for, or 0.
	Pressure float32
	// Escaping is for how many more seconds it will head for Escape, to get out of a corner.
	Escaping float32
	// Relays is the number of idle agents through which its Pressure has passed.
	Relays uint8
	// Relented says that it is making room for a lighter agent, which has found no way round.
	Relented bool
}

// noteStep adds the step that a body has just made. It is judged by the way that it was meant to go, so that
// a turn is no strain; but to turn about and about is to get nowhere.
func (m *Memory) noteStep(b *body, moved nav.Vec) {
	meant := nav.Vec{X: float64(m.Heading[0]), Y: float64(m.Heading[1])}
	if !(meant.Dot(b.heading) > 0) {
		meant = b.heading
	}
	m.Position, m.Reach, m.Heading = b.Position, float32(b.reach), [2]float32{float32(b.heading.X), float32(b.heading.Y)}
	m.Headway, m.Steps = m.Headway+float32(moved.Dot(meant)), min(m.Steps, lookEvery)+1
}

// Forget drops all but where and how large the agent was.
func (m *Memory) Forget() { *m = Memory{Position: m.Position, Reach: m.Reach, Grid: m.Grid} }

// Yielding reports whether the agent was making room for another in the last step.
func (m *Memory) Yielding() bool { return m.Pressure > heapClaim || m.Escaping > 0 }
