package plan

import (
	"slices"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems/internal/body"
)

// State is what a save holds of a Planner. With the zero State, every Path is checked on the next tick.
type State struct {
	Tick         int
	Records      []record `json:",omitempty"`
	Destinations body.Digest
	Claims       body.Digest `json:",omitempty"`
	// Unread holds the edits that no tick has seen yet, by kind.
	Unread   [][]nav.Change `json:",omitempty"`
	Bypasses []savedBypass  `json:",omitempty"`
	Long     *savedSearch   `json:",omitempty"`
}

type savedBypass struct {
	Entity ecs.Entity
	Path   components.Path
}

// State returns the planner's state.
func (p *Planner) State() State {
	state := State{Tick: p.tick, Destinations: p.destinations.digest, Claims: p.claims.digest, Long: p.saveLong()}
	for _, r := range p.queue.records {
		if !r.Entity.IsZero() {
			state.Records = append(state.Records, r)
		}
	}
	for kind := 0; p.tick > 0 && kind < len(p.edits); kind++ {
		state.Unread = append(state.Unread, p.edits[kind].appendUnread(nil))
	}
	for _, entity := range p.Bypasses.users {
		path := *p.Bypasses.Of(entity)
		path.Points = slices.Clone(path.Points)
		state.Bypasses = append(state.Bypasses, savedBypass{entity, path})
	}
	return state
}

// Restore gives a new planner a saved state, less what that says of entities that are not alive.
func (p *Planner) Restore(state State, alive func(ecs.Entity) bool) {
	p.tick, p.destinations.digest, p.claims.digest = max(state.Tick, 0), state.Destinations, state.Claims
	for _, r := range state.Records {
		if alive(r.Entity) {
			*p.queue.record(r.Entity) = r
		}
	}
	for kind, unread := range state.Unread[:min(len(state.Unread), len(p.edits))] {
		p.edits[kind].restore(unread)
	}
	if state.Long != nil && alive(state.Long.Entity) {
		p.restoreLong(state.Long)
	}
	var users []ecs.Entity
	for _, saved := range state.Bypasses {
		if alive(saved.Entity) {
			users = append(users, saved.Entity)
		}
	}
	p.Bypasses.SetUsers(users)
	for _, saved := range state.Bypasses {
		if path := p.Bypasses.Of(saved.Entity); path != nil && saved.Path.Next >= 0 && saved.Path.Next < max(len(saved.Path.Points), 1) {
			*path = saved.Path
		}
	}
}
