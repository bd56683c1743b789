// Package scenes shows the demo's simulations in a window, and passes keys and clicks on to them.
package scenes

import (
	"fmt"
	"image"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
)

const (
	windowWidth, windowHeight = 1280, 800
	leastWidth, leastHeight   = 1040, 640 // a smaller window shows everything shrunk
	barHeight                 = 44
	margin                    = 12
	fastTicks                 = 4 // in the time of one
	mostBusy                  = 20 * time.Millisecond
)

// Names are those of the scenes, in the order of their tabs.
func Names() []string { return []string{"game", "lab", "steering", "avoidance", "skirmish"} }

// Options says what to show.
type Options struct {
	Game siege.Config
	// OwnLevel says that the user chose the game's level, so the lab starts on it too.
	OwnLevel bool
	// Scene is an index into Names.
	Scene int
	// Ticks are run before the first frame.
	Ticks int
	// Capture, if set, is given the first frame, and the window then closes.
	Capture func(image.Image)
}

// scene is what a tab shows.
type scene interface {
	// control handles keys and clicks, also while paused.
	control(view ui.Box, pointer *ui.Pointer) error
	tick()
	draw(s ui.Screen, view ui.Box)
	help() manual
}

// app implements ebiten.Game.
type app struct {
	options Options
	screen  ui.Screen
	window  ui.Box
	scale   float64

	scenes                []scene // each made when it is first shown
	current, wanted       int
	paused, fast, helping bool
	steps                 int           // ticks to run although paused
	busy                  time.Duration // with ticks, since the latest frame
	captured              bool
}

// Run opens the window, and returns when it is closed.
func Run(options Options) error {
	canvas, err := ui.NewCanvas()
	if err != nil {
		return err
	}
	ebiten.SetWindowTitle("arche-nav")
	ebiten.SetWindowSize(windowWidth, windowHeight)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetTPS(siege.TPS)
	return ebiten.RunGame(&app{
		options: options, screen: ui.Screen{Canvas: canvas, Pointer: &ui.Pointer{}},
		scenes: make([]scene, len(Names())), wanted: options.Scene, steps: options.Ticks,
	})
}

func (a *app) open(index int) (scene, error) {
	switch Names()[index] {
	case "lab":
		return newLabScene(a.options.Game.Level, a.options.OwnLevel)
	case "skirmish":
		return newSkirmishScene(a.view())
	case "steering":
		return newSteeringScene(), nil
	case "avoidance":
		return newAvoidanceScene(), nil
	}
	return newGameScene(a.options.Game, a.view())
}

func (a *app) view() ui.Box {
	_, view := a.window.CutTop(barHeight)
	return view
}

func (a *app) Layout(width, height int) (int, int) {
	w, h, device := float64(max(width, 1)), float64(max(height, 1)), ebiten.Monitor().DeviceScaleFactor()
	shrink := min(1, w/leastWidth, h/leastHeight)
	a.window, a.scale = ui.Box{W: math.Ceil(w / shrink), H: math.Ceil(h / shrink)}, device*shrink
	return int(math.Ceil(w * device)), int(math.Ceil(h * device))
}

func (a *app) Update() (err error) {
	if a.captured {
		return ebiten.Termination
	}
	a.screen.Pointer.Update(a.scale)
	a.handleKeys()
	if a.current = a.wanted; a.scenes[a.current] == nil {
		if a.scenes[a.current], err = a.open(a.current); err != nil {
			return err
		}
	}
	if a.helping {
		return nil
	}
	shown := a.scenes[a.current]
	if err := shown.control(a.view(), a.screen.Pointer); err != nil {
		return err
	}
	for ; a.steps > 0; a.steps-- {
		shown.tick()
	}
	if !a.paused && a.options.Capture == nil {
		a.advance(shown)
	}
	return nil
}

// advance runs the ticks that are due. On a machine that cannot keep up, time slows and frames keep coming.
func (a *app) advance(shown scene) {
	due := 1
	if a.fast {
		due = fastTicks
	}
	for ; due > 0 && a.busy < mostBusy; due-- {
		began := time.Now()
		shown.tick()
		a.busy += time.Since(began)
	}
}

func (a *app) handleKeys() {
	switch {
	case ui.Pressed(ebiten.KeyTab):
		a.wanted = (a.wanted + 1) % len(a.scenes)
	case ui.Pressed(ebiten.KeySpace):
		a.paused = !a.paused
	case ui.Pressed(ebiten.KeyN, ebiten.KeyPeriod):
		a.step()
	case ui.Pressed(ebiten.KeyF):
		a.fast = !a.fast
	case ui.Pressed(ebiten.KeyH, ebiten.KeyF1), a.helping && ui.Pressed(ebiten.KeyEscape):
		a.helping = !a.helping
	}
}

func (a *app) step() { a.paused, a.steps = true, a.steps+1 }

func (a *app) Draw(screen *ebiten.Image) {
	s, shown := a.screen, a.scenes[a.current]
	screen.Fill(ui.Night)
	s.Begin(screen, a.scale)
	s.Clipped(a.view(), func() { shown.draw(s, a.view()) })
	if a.helping {
		shown.help().draw(s, a.view(), func() { a.helping = false })
	}
	a.drawBar()
	s.Flush()
	a.busy = 0
	if a.options.Capture != nil && !a.captured {
		frame := image.NewRGBA(screen.Bounds())
		screen.ReadPixels(frame.Pix)
		a.options.Capture(frame)
		a.captured = true
	}
}

func (a *app) drawBar() {
	s := a.screen
	bar, _ := a.window.CutTop(barHeight)
	s.Catch(bar, nil)
	row, middle := ui.Box{X: margin, Y: 7, W: bar.W - 2*margin, H: barHeight - 14}, bar.Center().Y
	width := s.Row(row, ui.Right,
		ui.Button{Key: "Space", Label: "Pause", On: a.paused, Click: func() { a.paused = !a.paused }},
		ui.Button{Key: "N", Label: "Step", Click: a.step},
		ui.Button{Key: "F", Label: "Fast", On: a.fast, Click: func() { a.fast = !a.fast }},
		ui.Button{Key: "H", Label: "Help", On: a.helping, Click: func() { a.helping = !a.helping }})
	if fps := ebiten.ActualFPS(); fps > 0 && a.options.Capture == nil {
		s.Text(fmt.Sprintf("%.0f fps", fps), row.Right()-width-margin, middle, ui.Small.Aligned(ui.Right))
	}

	row.X += s.Text("arche", row.X, middle, ui.Heading)
	row.X = math.Round(row.X + s.Text("-nav", row.X, middle, ui.Heading.In(ui.Gold)) + 2*margin)
	var tabs []ui.Button
	for i, label := range []string{"Game", "Search lab", "Steering", "Avoidance", "Skirmish"} {
		tabs = append(tabs, ui.Button{Label: label, On: i == a.current, Click: func() { a.wanted = i }})
	}
	s.Row(row, ui.Left, tabs...)
}
