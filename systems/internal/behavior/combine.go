package behavior

import (
	"cmp"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

// combine runs the behaviours and returns their joint wish.
func (d *Driver) combine() nav.Vec {
	if d.steering.Combine == components.ByContext {
		return d.choose()
	}
	wishes := make([]nav.Vec, 0, len(components.Behaviors{})+1)
	for b, weight := range d.active {
		wishes = append(wishes, d.wish(b).Scale(weight))
	}
	if d.steering.Combine == components.ByPriority {
		return d.Vehicle.Prioritize(wishes...)
	}
	return d.Vehicle.Blend(wishes...)
}

// active prepares and yields each behaviour that can run, with its weight, and Travel last if it
// is not listed.
func (d *Driver) active(yield func(*components.Behavior, float64) bool) {
	travelled := false
	for i := range d.steering.Behaviors {
		b := &d.steering.Behaviors[i]
		if b.Do == 0 {
			continue
		}
		if b.Status = d.prepare(b); b.Status != nav.Found || d.placed && keepsApart(b.Do) {
			continue
		}
		travelled = travelled || b.Do == components.Travel
		if !yield(b, cmp.Or(b.Weight, 1)) {
			return
		}
	}
	if !travelled {
		d.unlisted.Do = components.Travel
		yield(&d.unlisted, 1)
	}
}

func keepsApart(do components.Action) bool {
	return do == components.Separate || do == components.Flock || do == components.AvoidCollisions || do == components.AvoidObstacles
}

// choose is context steering. What would be hit is a danger, what attracts is of interest, and what
// repels is both. A field to flee is skirted while there is somewhere to go, and fled otherwise.
func (d *Driver) choose() nav.Vec {
	var context steer.Context
	var escape nav.Vec
	for b, weight := range d.active {
		if b.Do == components.AvoidWalls || b.Do == components.AvoidObstacles {
			d.shunSolids(&context, b, weight)
			continue
		}
		urge := d.wish(b).Scale(weight / d.Vehicle.MaxSpeed)
		switch b.Do {
		case components.FleeField:
			context.Shun(urge.Scale(-1), urge.Len())
			escape = escape.Add(urge)
		case components.Flee, components.Evade, components.Separate, components.Contain, components.AvoidCollisions:
			context.Shun(urge.Scale(-1), urge.Len())
			context.Want(urge, urge.Len())
		default:
			context.Want(urge, urge.Len())
		}
	}
	if escape != (nav.Vec{}) {
		context.Want(escape, escape.Len()*(1-slices.Max(context.Interest[:])))
	}
	return context.Choose(d.Vehicle)
}

func (d *Driver) shunSolids(context *steer.Context, b *components.Behavior, weight float64) {
	var own steer.Context
	if reach := min(d.Range(b), d.toGo); b.Do == components.AvoidWalls {
		own.ShunWalls(d.Vehicle, d.Grid, reach)
	} else {
		own.ShunBodies(d.Vehicle, d.obstacles(reach), reach)
	}
	for slot, danger := range own.Danger {
		if danger*weight > context.Danger[slot] {
			context.Danger[slot] = danger * weight
		}
	}
}
