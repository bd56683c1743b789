package scenes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/skirmish"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

func sideColor(team components.Kind) ui.Color {
	return [...]ui.Color{skirmish.Blue: ui.Blue, skirmish.Red: ui.Red}[team]
}

func (k *skirmishScene) draw(s ui.Screen, view ui.Box) {
	k.selected = slices.DeleteFunc(k.selected, (*skirmish.Unit).Dead)
	s.Clipped(k.camera.View, func() {
		k.backdrop.Draw(s.Canvas, &k.camera)
		k.drawGates(s)
		k.drawOrders(s)
		k.order = append(k.order[:0], k.battle.Units...)
		slices.SortFunc(k.order, func(a, b *skirmish.Unit) int { return cmp.Compare(k.position(a).Y, k.position(b).Y) })
		for _, u := range k.order {
			k.drawUnit(s, u)
		}
		for _, event := range k.battle.Events {
			k.drawEvent(s, event)
		}
		k.drawCursor(s)
	})
	k.drawPanels(s, view.Inset(margin))
}

// drawGates draws each gate as a veil in its team's colour.
func (k *skirmishScene) drawGates(s ui.Screen) {
	for _, gate := range skirmish.Gates() {
		half, color := gate.Size.Scale(0.5), sideColor(gate.Team)
		box := k.camera.Project(ui.Between(gate.At.Sub(half), gate.At.Add(half)))
		s.Rect(box, color.Faded(0.4+0.08*math.Sin(float64(k.battle.Ticks)/20)))
		s.Frame(box, 2, color)
		for _, down := range []float64{0, 1} {
			s.Standing(art.Cloth, box.At(0.5, down), 2.6*k.camera.Zoom, color)
			s.Standing(art.Pole, box.At(0.5, down), 2.6*k.camera.Zoom, ui.White)
		}
	}
}

// drawOrders draws the rings, places and waypoints of the selected units.
func (k *skirmishScene) drawOrders(s ui.Screen) {
	var drawn []nav.Vec // the goals of the routes
	for _, u := range k.selected {
		size := 2 * u.Class.Traits().Radius * k.camera.Zoom
		points, attacks := k.battle.Route(u)
		color := ui.Paper
		if attacks {
			color = ui.Gold
		}
		s.Sprite(art.Disc, k.camera.ToScreen(k.position(u)), size+7, ui.White.Faded(0.85))
		if place, ok := k.battle.Place(u); ok {
			s.Sprite(art.Disc, k.camera.ToScreen(place), size, color.Faded(0.45))
		}
		if len(points) == 0 || slices.Contains(drawn, points[len(points)-1]) {
			continue
		}
		drawn = append(drawn, points[len(points)-1])
		from := k.middleOf(points[len(points)-1])
		for _, point := range points {
			to := k.camera.ToScreen(point)
			s.Line(from, to, 1.5, color.Faded(0.55))
			s.Standing(art.Cloth, to, 30, color)
			s.Standing(art.Pole, to, 30, ui.White)
			from = to
		}
	}
}

// middleOf returns the middle, on the screen, of the selected units that are bound for a goal.
func (k *skirmishScene) middleOf(goal nav.Vec) nav.Vec {
	sum, count := nav.Vec{}, 0.0
	for _, u := range k.selected {
		if points, _ := k.battle.Route(u); len(points) > 0 && points[len(points)-1] == goal {
			sum, count = sum.Add(k.position(u)), count+1
		}
	}
	return k.camera.ToScreen(sum.Scale(1 / count))
}

func (k *skirmishScene) drawUnit(s ui.Screen, u *skirmish.Unit) {
	traits, agent, at := u.Class.Traits(), k.battle.Agent(u), k.camera.ToScreen(k.position(u))
	size := (3.4*traits.Radius + 0.55) * k.camera.Zoom
	sprite := [...][3]art.Sprite{skirmish.Blue: {art.Guard, art.BlueArcher, art.Guard}, skirmish.Red: {art.Raider, art.RedArcher, art.Raider}}[u.Team][u.Class]
	stride := min(agent.Velocity.Len()/3, 1) * math.Abs(math.Sin(float64(k.battle.Ticks)*0.07/traits.Radius+float64(u.Entity.ID())))
	feet, swell := nav.Vec{X: at.X, Y: at.Y + size*(0.08-0.06*stride)}, 1+max(0, 0.22-float64(k.battle.Ticks-u.Struck)/36)
	// The slant keeps those who face straight up or down from turning to and fro.
	s.Standing(sprite, feet, math.Copysign(size*swell, agent.Facing.X-0.2*agent.Facing.Y), ui.White)
	if health := float64(u.Health) / float64(traits.Health); health < 1 {
		bar := ui.Box{X: at.X - 0.3*size, Y: at.Y - 0.82*size, W: 0.6 * size, H: 3}
		s.Rect(bar, ui.Night)
		bar.W *= health
		s.Rect(bar, ui.Red.Mix(ui.Green, health))
	}
}

func (k *skirmishScene) drawEvent(s ui.Screen, e skirmish.Event) {
	at, cell, age := k.camera.ToScreen(e.At), k.camera.Zoom, float64(k.battle.Ticks-e.Tick)/skirmish.TPS
	switch e.What {
	case skirmish.Blow:
		s.Sprite(art.Spark, at.Sub(nav.Vec{Y: cell / 2}), cell*(0.9+4*age), ui.White.Faded(1-5*age))
	case skirmish.Shot:
		if from, flown := k.camera.ToScreen(e.From), 6*age; flown < 1 {
			tip := from.Lerp(at, flown).Sub(nav.Vec{Y: cell * (0.5 + 2*flown*(1-flown))})
			s.Line(tip, tip.Add(from.Sub(at).Limit(0.8*cell)), 1.5, ui.Paper)
		}
	case skirmish.Blast:
		wave := 2 * skirmish.BlastRadius * cell * math.Sqrt(min(0.1+3*age, 1))
		s.Sprite(art.Glow, at, 1.1*wave, ui.Color(0x30241cff).Faded(0.6*(1-age)))
		s.Sprite(art.Glow, at, 1.2*wave, ui.Color(0xff9030ff).Faded(1-2*age))
		s.Sprite(art.Glow, at, 0.7*wave, ui.Color(0xfff3c0ff).Faded(1-3*age))
		s.Sprite(art.Ring, at, wave, ui.Paper.Faded(1-3*age))
	case skirmish.Fell:
		for i := range 6 {
			sin, cos := math.Sincos(float64(i + e.Tick))
			s.Sprite(art.Disc, at.Add(nav.Vec{X: cos, Y: sin - age}.Scale(cell*math.Sqrt(age))), 0.7*cell*(1-age), ui.Paper.Faded(0.7*(1-age)))
		}
	}
}

func (k *skirmishScene) drawCursor(s ui.Screen) {
	at, from := s.Pointer.At, k.camera.ToScreen(k.from)
	switch {
	case k.boxing:
		s.Rect(spanned(from, at), ui.White.Faded(0.15))
		s.Frame(spanned(from, at), 1, ui.White)
	case k.facing && from.Dist(at) >= leastDrag:
		s.Line(from, at, 2.5, ui.Paper)
		s.Turned(art.Dart, at, at.Sub(from).Unit(), 20, ui.Paper)
	case s.Pointer.Covered:
	case k.aim == attacking:
		s.Sprite(art.Ring, at, 30, ui.Gold)
		s.Sprite(art.Spark, at, 22, ui.Gold)
	case k.aim == bombing:
		s.Circle(at, skirmish.BlastRadius*k.camera.Zoom, 2, ui.Gold)
	}
}

func (k *skirmishScene) drawPanels(s ui.Screen, view ui.Box) {
	blues, reds := k.battle.Count(skirmish.Blue), k.battle.Count(skirmish.Red)
	panel := ui.Box{X: view.X, Y: view.Y, W: sideWidth, H: 72}
	s.Panel(panel)
	for i, row := range []struct {
		icon         art.Sprite
		label, count string
	}{{art.Guard, "Blue", fmt.Sprintf("%d of %d", len(k.selected), blues)}, {art.Raider, "Red", fmt.Sprint(reds)}} {
		y := panel.Y + 22 + 28*float64(i)
		s.Sprite(row.icon, nav.Vec{X: panel.X + 22, Y: y}, 28, ui.White)
		s.Text(row.label, panel.X+40, y, ui.Small)
		s.Text(row.count, panel.Right()-12, y, ui.Strong.Aligned(ui.Right))
	}
	y := panel.Bottom() + 8
	for i, commands := range [][]command{k.formations(), k.commands()} {
		var buttons []ui.Button
		for _, c := range commands {
			buttons = append(buttons, c.Button)
		}
		drawMenu(s, view.X, y, [...]string{"Formation", "Orders"}[i], buttons)
		y += menuHeight(buttons) + 8
	}
	field := besideMenu(view)
	drawPill(s, field.At(0.5, 1).Sub(nav.Vec{Y: 6}), k.hint(), ui.Small.In(ui.Paper), ui.Night.Faded(0.8))
	if reds == 0 {
		drawPill(s, field.At(0.5, 0.1), "The field is yours. Press R to play again.", ui.Heading.In(ui.Green), ui.Slate)
	} else if blues == 0 {
		drawPill(s, field.At(0.5, 0.1), "Your army has fallen. Press R to play again.", ui.Heading.In(ui.Red), ui.Slate)
	}
}

func (k *skirmishScene) hint() string {
	switch {
	case k.aim == bombing:
		return "Click to set off an explosion. It throws both teams."
	case len(k.selected) == 0:
		return "Drag a box round some blue units."
	case k.aim == attacking:
		return "Click where to go. They fight whoever they meet, and then go on."
	}
	return "Right-click to move, and drag to set the facing. Shift adds a waypoint."
}
