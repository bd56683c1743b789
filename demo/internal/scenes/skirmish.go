package scenes

import (
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/archenav/arche-nav/demo/internal/skirmish"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

const (
	// leastDrag is the pixels from which a click is a drag, and pickSlack those by which one may miss a unit.
	leastDrag, pickSlack = 12, 8
	slowMotion           = 0.2
)

// aim is what the next click does.
type aim uint8

const (
	selecting aim = iota
	attacking
	bombing
)

// skirmishScene shows a skirmish.Battle, and gives orders as strategy games do.
type skirmishScene struct {
	battle   *skirmish.Battle
	camera   ui.Camera
	backdrop *ui.Backdrop
	restarts bool

	selected       []*skirmish.Unit
	formation      systems.Formation
	ownSpeed, slow bool
	aim            aim
	// The left button is drawing a box, or the right an arrow, from a point of the world.
	boxing, facing bool
	from           nav.Vec
	order          []*skirmish.Unit // in which to draw
}

func newSkirmishScene(view ui.Box) (*skirmishScene, error) {
	k := &skirmishScene{formation: systems.Box}
	if err := k.start(); err != nil {
		return nil, err
	}
	k.backdrop = ui.NewBackdrop(k.battle.Level)
	k.camera = ui.Fit(k.battle.Level.Grid, besideMenu(view).Inset(margin))
	return k, nil
}

func besideMenu(view ui.Box) ui.Box {
	view.X, view.W = view.X+sideWidth+margin, view.W-sideWidth-margin
	return view
}

func (k *skirmishScene) start() error {
	battle, err := skirmish.New()
	if err != nil {
		return err
	}
	if k.battle != nil {
		k.battle.Close()
	}
	k.battle, k.restarts, k.selected, k.aim = battle, false, nil, selecting
	return nil
}

// command is a button and its key.
type command struct {
	key ebiten.Key
	ui.Button
}

func (k *skirmishScene) formations() (list []command) {
	for i, label := range []string{"Keep shape", "Line", "Column", "Box", "Wedge"} {
		f := systems.Formation(i)
		list = append(list, command{ebiten.Key1 + ebiten.Key(i), ui.Button{
			Key: string(rune('1' + i)), Label: label, On: k.formation == f, Click: func() { k.formation = f },
		}})
	}
	return append(list, command{ebiten.KeyO, ui.Button{Key: "O", Label: "Own speed", On: k.ownSpeed, Click: func() { k.ownSpeed = !k.ownSpeed }}})
}

func (k *skirmishScene) commands() []command {
	toggle := func(a aim) func() {
		return func() {
			if k.aim == a {
				k.aim = selecting
			} else {
				k.aim = a
			}
		}
	}
	return []command{
		{ebiten.KeyV, ui.Button{Key: "V", Label: "Select all", Click: func() { k.pick(func(*skirmish.Unit) bool { return true }) }}},
		{ebiten.KeyX, ui.Button{Key: "X", Label: "Attack-move", On: k.aim == attacking, Click: toggle(attacking)}},
		{ebiten.KeyC, ui.Button{Key: "C", Label: "Halt", Click: func() { k.battle.Halt(k.selected) }}},
		{ebiten.KeyB, ui.Button{Key: "B", Label: "Bomb", On: k.aim == bombing, Click: toggle(bombing)}},
		{ebiten.KeyZ, ui.Button{Key: "Z", Label: "Slow motion", On: k.slow, Click: func() { k.slow = !k.slow }}},
		{ebiten.KeyR, ui.Button{Key: "R", Label: "Restart", Click: func() { k.restarts = true }}},
	}
}

func shifted() bool { return ebiten.IsKeyPressed(ebiten.KeyShift) }

func (k *skirmishScene) control(view ui.Box, pointer *ui.Pointer) error {
	k.selected = slices.DeleteFunc(k.selected, (*skirmish.Unit).Dead)
	for _, c := range append(k.formations(), k.commands()...) {
		if ui.Pressed(c.key) {
			c.Click()
		}
	}
	if ui.Pressed(ebiten.KeyEscape) {
		k.aim = selecting
	}
	panner := *pointer // the right button gives orders here
	panner.Panning = ebiten.IsMouseButtonPressed(ebiten.MouseButtonMiddle)
	k.camera.View = besideMenu(view)
	k.camera.Steer(k.battle.Level.Grid, &panner)
	k.useMouse(pointer)
	if k.restarts {
		return k.start()
	}
	return nil
}

func (k *skirmishScene) useMouse(pointer *ui.Pointer) {
	at := k.camera.ToWorld(pointer.At)
	switch {
	case pointer.Clicked && k.aim == bombing:
		k.battle.Explode(at)
		k.disarm()
	case pointer.Clicked && k.aim == attacking:
		k.send(at, nav.Vec{})
	case pointer.Clicked:
		k.boxing, k.facing, k.from = true, false, at
	case inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonRight) && !pointer.Covered:
		k.boxing, k.facing, k.from = false, true, at
	}
	dragged := k.from.Dist(at)*k.camera.Zoom >= leastDrag
	if k.boxing && !ebiten.IsMouseButtonPressed(ebiten.MouseButtonLeft) {
		k.boxing = false
		k.pickBetween(k.from, at, dragged)
	}
	if k.facing && !ebiten.IsMouseButtonPressed(ebiten.MouseButtonRight) {
		if k.facing = false; !dragged {
			at = k.from
		}
		k.send(k.from, at.Sub(k.from))
	}
}

// disarm ends an aim after its click, unless shift asks for more.
func (k *skirmishScene) disarm() {
	if !shifted() {
		k.aim = selecting
	}
}

func (k *skirmishScene) send(goal, facing nav.Vec) {
	order := systems.GroupOrder{Goal: goal, Facing: facing, Formation: k.formation, OwnSpeed: k.ownSpeed, Append: shifted()}
	if k.aim == attacking {
		k.battle.Attack(k.selected, order)
	} else {
		k.battle.Move(k.selected, order)
	}
	k.disarm()
}

// spanned returns the box with any two opposite corners.
func spanned(a, b nav.Vec) ui.Box {
	return ui.Between(nav.Vec{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, nav.Vec{X: max(a.X, b.X), Y: max(a.Y, b.Y)})
}

// pickBetween selects the units in a box, or one under a click.
func (k *skirmishScene) pickBetween(from, to nav.Vec, dragged bool) {
	found := false
	k.pick(func(u *skirmish.Unit) bool {
		slack := u.Class.Traits().Radius
		if !dragged {
			slack += pickSlack / k.camera.Zoom
		}
		hit := (dragged || !found) && spanned(from, to).Inset(-slack).Contains(k.position(u))
		found = found || hit
		return hit
	})
}

// pick selects some of the player's units: with shift, as well as those that are.
func (k *skirmishScene) pick(wanted func(*skirmish.Unit) bool) {
	if !shifted() {
		k.selected = nil
	}
	for _, u := range k.battle.Units {
		if u.Team == skirmish.Blue && wanted(u) && !slices.Contains(k.selected, u) {
			k.selected = append(k.selected, u)
		}
	}
}

func (k *skirmishScene) position(u *skirmish.Unit) nav.Vec {
	at, _ := k.battle.Plugin.DrawPosition(u.Entity)
	return at
}

func (k *skirmishScene) tick() {
	seconds := 1.0 / skirmish.TPS
	if k.slow {
		seconds *= slowMotion
	}
	k.battle.Advance(seconds)
}

func (k *skirmishScene) help() manual {
	return manual{
		title: "Skirmish",
		about: "Beat the red patrols, and their garrison will come out. A group keeps the pace of its slowest, narrows at " +
			"gates and bridges, and forms up again; giants need a wide way. Each gate lets only its own team through, and " +
			"enemies are solid. Units fight when they stand or attack-move, but not on a plain move.",
		controls: slices.Concat([]control{
			{"Click, drag, V", "Select; with Shift, add; all"},
			{"Right click", "Move in formation"},
			{"Right drag", "The same, and face that way"},
			{"Shift + order", "Add a waypoint"},
			{"X, click", "Attack-move"},
			{"C", "Halt"},
			{"B, click", "Set off an explosion"},
			{"1 to 5, O", "Formation; each at its own speed"},
			{"Z", "Slow motion"},
			{"R", "Restart"},
			{"Middle drag, WASD", "Pan; the arrow keys too"},
			{"Wheel, Q, E", "Zoom"},
		}, commonControls()),
	}
}
