package scenes

import (
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/gallery"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

const galleryColumns = 5

// galleryScene shows exhibits side by side, or one of them enlarged.
type galleryScene struct {
	title, about string
	arenas       []*gallery.Arena
	enlarged     *gallery.Arena
	hovered      *gallery.Arena
	hand         *nav.Vec // the pointer, in the hovered arena
}

func newSteeringScene() *galleryScene {
	return newGalleryScene(gallery.Behaviors(), "Steering behaviours",
		"Each tile is a world of its own, whose agents have a Steering component with the behaviours named. Where there "+
			"is a yellow target, it follows the pointer. Behaviours combine by weight, by priority or by context, and a "+
			"game can add its own.")
}

func newAvoidanceScene() *galleryScene {
	return newGalleryScene(gallery.Avoidance(), "Avoidance methods",
		"Each column is a method of collision avoidance, and each row a task. The agents have only an Agent and a "+
			"PathRequest, and start alike in every column. Compare their trails: smooth ones show early, shared dodging, "+
			"and ragged ones show dithering.")
}

func newGalleryScene(exhibits []gallery.Exhibit, title, about string) *galleryScene {
	g := &galleryScene{title: title, about: about}
	for _, exhibit := range exhibits {
		g.arenas = append(g.arenas, exhibit.Open())
	}
	return g
}

// layout returns an arena's card and the camera on it, and false if another arena hides it.
func (g *galleryScene) layout(view ui.Box, i int) (card ui.Box, camera ui.Camera, shown bool) {
	_, card = view.Inset(margin).CutTop(buttonHeight)
	if g.enlarged == nil {
		card = card.Tile(i, galleryColumns, len(g.arenas)/galleryColumns, 8)
	}
	_, picture := card.Inset(6).CutTop(22)
	return card, ui.Fit(g.arenas[i].Grid, picture), g.enlarged == nil || g.enlarged == g.arenas[i]
}

func (g *galleryScene) control(view ui.Box, pointer *ui.Pointer) error {
	g.hovered, g.hand = nil, nil
	for i, arena := range g.arenas {
		if ui.Pressed(ebiten.KeyR) {
			*arena = *arena.Open()
		}
		if card, camera, shown := g.layout(view, i); shown && card.Contains(pointer.At) {
			g.hovered = arena
			at := camera.ToWorld(pointer.At)
			if _, inside := arena.Grid.CellAt(at); inside {
				g.hand = &at
			}
		}
	}
	if g.enlarged != nil && (pointer.Clicked || ui.Pressed(ebiten.KeyEscape)) {
		g.enlarged = nil
	} else if pointer.Clicked {
		g.enlarged = g.hovered
	}
	return nil
}

func (g *galleryScene) tick() {
	for _, arena := range g.arenas {
		if arena == g.hovered {
			arena.Tick(g.hand)
		} else {
			arena.Tick(nil)
		}
	}
}

func (g *galleryScene) draw(s ui.Screen, view ui.Box) {
	title, about := g.title, "Point at a tile to read about it, and click to enlarge it."
	for i, arena := range g.arenas {
		card, camera, shown := g.layout(view, i)
		if !shown {
			continue
		}
		fill := ui.Slate
		if arena == g.hovered || arena == g.enlarged {
			title, about, fill = arena.Name, arena.About, ui.Steel
		}
		s.RoundRect(card, 8, fill)
		s.Text(arena.Name, card.X+10, card.Y+15, ui.Strong)
		drawArena(s.Canvas, &camera, arena)
	}
	x, y := view.X+margin, view.Y+margin+8
	s.Text(about, x+s.Text(title, x, y, ui.Strong.In(ui.Gold))+margin, y, ui.Body.In(ui.Mist))
}

func drawArena(c *ui.Canvas, camera *ui.Camera, a *gallery.Arena) {
	floor := camera.Project(ui.Area(a.Grid, a.Grid.Bounds()))
	c.RoundRect(floor, 4, floorColor)
	for i, point := range a.Track.Points {
		from, to := camera.ToScreen(point), camera.ToScreen(a.Track.Points[(i+1)%len(a.Track.Points)])
		c.Line(from, to, a.Track.Width*camera.Zoom, ui.Steel)
		c.Sprite(art.Disc, from, a.Track.Width*camera.Zoom, ui.Steel)
	}
	if a.Pen > 0 {
		c.Frame(floor.Centered(2*a.Pen*camera.Zoom, 2*a.Pen*camera.Zoom), 1, wallColor)
	}
	for i := range a.Grid.Width() * a.Grid.Height() {
		if cell := (nav.Cell{X: i % a.Grid.Width(), Y: i / a.Grid.Width()}); a.Grid.Blocked(cell) {
			corner := a.Grid.Corner(cell)
			c.Rect(camera.Project(ui.Box{X: corner.X, Y: corner.Y, W: 1, H: 1}), wallColor)
		}
	}
	for i := range a.Actors {
		drawTrail(c, camera, &a.Actors[i])
	}
	for _, actor := range a.Actors {
		at, size := camera.ToScreen(actor.At), 2*actor.Radius*camera.Zoom
		if actor.Team == gallery.Scenery {
			c.Sprite(art.Disc, at, size, wallColor)
			continue
		}
		c.Sprite(art.Disc, at, size, teamColor(actor.Team).Faded(0.35))
		c.Turned(art.Dart, at, actor.Heading, 1.1*size, teamColor(actor.Team).Mix(ui.White, 0.35))
	}
	if a.HasLure {
		at := camera.ToScreen(a.Lure)
		c.Sprite(art.Glow, at, 3*camera.Zoom, ui.Gold.Faded(0.4))
		c.Sprite(art.Spark, at, 1.4*camera.Zoom, ui.Gold)
	}
}

func teamColor(team gallery.Team) ui.Color {
	if team == gallery.Main {
		return ui.Blue
	}
	return 0xff8a5cff
}

func drawTrail(c *ui.Canvas, camera *ui.Camera, actor *gallery.Actor) {
	to := camera.ToScreen(actor.At)
	for i, point := range slices.Backward(actor.Trail) {
		from := camera.ToScreen(point)
		c.Line(from, to, max(1.2, camera.Zoom/16), teamColor(actor.Team).Faded(0.55*float64(i+1)/float64(len(actor.Trail))))
		to = from
	}
}

func (g *galleryScene) help() manual {
	return manual{g.title, g.about, slices.Concat([]control{
		{"Point", "Read about a tile; move its target"},
		{"Click", "Enlarge a tile, or go back"},
		{"Esc", "Go back"},
		{"R", "Start all again"},
	}, commonControls())}
}
