package scenes

import (
	"slices"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/lab"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

const (
	labColumns, labRows = 5, 2
	replayTicks         = 240
	searchingTime       = 8 * time.Millisecond // in a frame
	swampCost           = 4
)

// grip is what a drag in the lab does.
type grip int

const (
	paintGrip grip = iota
	startGrip
	goalGrip
)

// labScene shows a lab.Lab: a pane for each algorithm, all under one camera.
type labScene struct {
	levels []*levels.Level
	level  int
	lab    *lab.Lab
	panes  []pane
	camera ui.Camera // its View is that of the pane in use
	fitted ui.Box    // the view that the camera was fitted for

	swamp  bool // the brush paints swamp, not walls
	grip   grip
	cost   int // that the drag paints
	last   nav.Vec
	replay int // ticks since it began
}

func newLabScene(own *levels.Level, ownFirst bool) (*labScene, error) {
	rooms, err := lab.Rooms()
	if err != nil {
		return nil, err
	}
	l := &labScene{levels: []*levels.Level{rooms}, panes: make([]pane, labColumns*labRows)}
	for _, name := range levels.BuiltinNames() {
		level, err := levels.Builtin(name)
		if err != nil {
			return nil, err
		}
		l.levels = append(l.levels, level)
	}
	if ownFirst {
		l.levels = slices.Insert(l.levels, 0, own)
	}
	l.reset()
	return l, nil
}

func (l *labScene) reset() {
	l.lab, l.fitted, l.replay = lab.New(l.levels[l.level]), ui.Box{}, replayTicks
	for !l.lab.Timed() {
		l.lab.Step()
	}
}

func (l *labScene) nextLevel() {
	l.level = (l.level + 1) % len(l.levels)
	l.reset()
}

// layout returns the boxes of the toolbar, of a trial's card, and of the map on that card.
func (l *labScene) layout(view ui.Box, trial int) (toolbar, card, picture ui.Box) {
	toolbar, cards := view.Inset(margin).CutTop(buttonHeight + margin)
	toolbar.H = buttonHeight
	card = cards.Tile(trial, labColumns, labRows, 8)
	_, picture = card.Inset(6).CutTop(52)
	return toolbar, card, picture
}

func (l *labScene) control(view ui.Box, pointer *ui.Pointer) error {
	switch {
	case ui.Pressed(ebiten.KeyDigit1, ebiten.KeyDigit2):
		l.swamp = ui.Pressed(ebiten.KeyDigit2)
	case ui.Pressed(ebiten.KeyM):
		l.nextLevel()
	case ui.Pressed(ebiten.KeyR):
		l.reset()
	case ui.Pressed(ebiten.KeyEnter):
		l.replay = 0
	}
	if l.fitted != view {
		_, _, picture := l.layout(view, 0)
		l.camera, l.fitted = ui.Fit(l.lab.Grid, picture), view
	}
	for i := range l.panes {
		if _, _, picture := l.layout(view, i); picture.Contains(pointer.At) && (pointer.Clicked || !pointer.Held) {
			l.camera.View = picture
		}
	}
	l.camera.Steer(l.lab.Grid, pointer)
	if pointer.Clicked {
		l.grab(pointer.At)
	}
	if pointer.Held && l.camera.View.Contains(pointer.At) {
		l.drag(l.camera.ToWorld(pointer.At))
	}
	for began := time.Now(); time.Since(began) < searchingTime; {
		if !l.lab.Step() {
			break
		}
	}
	return nil
}

// grab picks up the start or the goal, or else starts to paint, or to rub out what is there already.
func (l *labScene) grab(at nav.Vec) {
	grid := l.lab.Grid
	near := func(c nav.Cell) bool {
		return l.camera.ToScreen(grid.Center(c)).Dist(at) < max(11, l.camera.Zoom*grid.CellSize()/2)
	}
	l.grip, l.cost, l.last, l.replay = paintGrip, levels.Wall, l.camera.ToWorld(at), replayTicks
	switch cell, _ := grid.CellAt(l.last); {
	case near(l.lab.Start):
		l.grip = startGrip
	case near(l.lab.Goal):
		l.grip = goalGrip
	case grid.Blocked(cell), l.swamp && grid.Cost(cell) == swampCost:
		l.cost = 1
	case l.swamp:
		l.cost = swampCost
	}
}

func (l *labScene) drag(to nav.Vec) {
	for cell := range stroke(l.lab.Grid, l.last, to) {
		switch l.grip {
		case startGrip:
			l.lab.Move(cell, l.lab.Goal)
		case goalGrip:
			l.lab.Move(l.lab.Start, cell)
		default:
			l.lab.Paint(cell, l.cost)
		}
	}
	l.last = to
}

func (l *labScene) tick() { l.replay = min(l.replay+1, replayTicks) }

func (l *labScene) draw(s ui.Screen, view ui.Box) {
	toolbar, _, _ := l.layout(view, 0)
	width := s.Row(toolbar, ui.Left,
		ui.Button{Key: "1", Label: "Walls", On: !l.swamp, Click: func() { l.swamp = false }},
		ui.Button{Key: "2", Label: "Swamp", On: l.swamp, Click: func() { l.swamp = true }},
		ui.Button{Key: "Enter", Label: "Replay", On: l.replay < replayTicks, Click: func() { l.replay = 0 }},
		ui.Button{Key: "R", Label: "Reset", Click: l.reset},
		ui.Button{Key: "M", Label: "Map: " + l.levels[l.level].Name, Click: l.nextLevel})
	s.Text("Drag the start or the goal. Drag elsewhere to draw, or to rub out.",
		toolbar.X+width+margin, toolbar.Center().Y, ui.Body.In(ui.Mist))

	records := recordsOf(l.lab.Trials)
	// All expand at one rate, which grows, so that the replay shows the quick ones too.
	progress := float64(l.replay) / replayTicks
	shown := int(progress * progress * progress * float64(records.mostNodes))
	for i := range l.lab.Trials {
		_, card, picture := l.layout(view, i)
		camera := l.camera
		camera.View = picture
		drawCard(s, card, &l.lab.Trials[i], records, shown)
		s.Clipped(picture, func() { l.panes[i].draw(s.Canvas, &camera, l.lab, &l.lab.Trials[i], shown) })
	}
}

func (l *labScene) help() manual {
	return manual{
		title: "Search lab",
		about: "Ten algorithms answer the same query. Coloured cells are the nodes that each expanded, from blue (first) " +
			"to pink (last), and the yellow line is its route. Times are measured here and now, without the tracing; the " +
			"bar compares them with the slowest. The first seven estimate by straight-line distance alone, as in " +
			"the textbooks. JPS+ with landmarks is what a game gets by default. Hierarchical hops between the borders of " +
			"clusters, unless the goal is near. The static index looks its route up from the corners in view of both ends; " +
			"where new walls or swamp spoil that, it searches.",
		controls: slices.Concat([]control{
			{"Drag S or G", "Move the start or the goal"},
			{"1, drag", "Draw walls, or rub them out"},
			{"2, drag", "Draw swamp, or rub it out"},
			{"Enter", "Replay the searches slowly"},
			{"M", "Next map"},
			{"R", "Undo all edits"},
		}, cameraControls(), commonControls()),
	}
}
