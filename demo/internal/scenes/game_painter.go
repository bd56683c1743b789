package scenes

import (
	"cmp"
	"math"
	"slices"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

// townPainter draws what stands and moves on the land.
type townPainter struct {
	*ui.Canvas
	camera *ui.Camera
	game   *siege.Game
	ticks  int
	cell   float64 // in pixels
	person float64 // the size of one's sprite

	camps   []siege.Camp
	figures []figure
}

// figure is a sprite that stands on the ground, and so hides those behind it.
type figure struct {
	feet    nav.Vec // on the screen
	size    float64 // negative when it faces left
	lift    float64
	sprite  art.Sprite
	tint    ui.Color
	alarmed bool
}

func (p *townPainter) begin(c *ui.Canvas, camera *ui.Camera, game *siege.Game) {
	p.Canvas, p.camera, p.game, p.ticks = c, camera, game, game.Tally().Ticks
	p.cell = camera.Zoom * game.Grid.CellSize()
	// From afar people are drawn larger than life, the more so the fewer they are.
	afar := min(max(2.6*p.cell, 12), 24) * math.Pow(500/float64(max(game.Crowd(), 500)), 0.2)
	p.person = max(4.6*game.Radius()*camera.Zoom, afar)
	p.camps, p.figures = game.AppendCamps(p.camps[:0]), p.figures[:0]
}

// pulse swings between 0 and 1 about once a second.
func (p *townPainter) pulse() float64 { return 0.5 + 0.5*math.Sin(float64(p.ticks)/9) }

// drawGround draws what lies flat, and gathers the figures.
func (p *townPainter) drawGround() {
	for _, camp := range p.camps {
		p.drawCamp(camp)
	}
	for _, barrier := range p.game.Barriers() {
		p.drawBarrier(barrier)
	}
	for _, squad := range p.game.Squads() {
		banner := p.camera.ToScreen(squad.Banner)
		p.Sprite(art.Ring, banner, 2.6*p.person, ui.Blue.Faded(0.8))
		if squad.Rally != squad.Banner {
			p.Line(banner, p.camera.ToScreen(squad.Rally), 2, ui.Blue.Faded(0.6))
		}
	}
	for person := range p.game.People() {
		p.gather(&person)
	}
}

func (p *townPainter) stand(f figure) {
	if p.camera.View.Inset(-math.Abs(f.size)).Contains(f.feet) {
		p.figures = append(p.figures, f)
	}
}

func (p *townPainter) drawCamp(camp siege.Camp) {
	at, size := p.camera.ToScreen(camp.At), max(1.7*p.person, 24)
	p.Sprite(art.Glow, at, 4*size, 0x40241cb0)
	if camp.Next {
		p.Circle(at, size*(1.6+0.12*p.pulse()), 2.5, ui.Red)
	}
	p.Sprite(art.Glow, at, size*(1+0.3*p.pulse()), 0xffa030e0)
	p.Sprite(art.Spark, at, size*0.35, ui.Gold)
	for _, offset := range []nav.Vec{{X: -0.85, Y: 0.2}, {X: 0.1, Y: -0.45}, {X: 0.9, Y: 0.4}} {
		p.stand(figure{feet: at.Add(offset.Scale(size)), size: size, sprite: art.Tent, tint: ui.White})
	}
}

func (p *townPainter) drawBarrier(b *siege.Barrier) {
	box := p.camera.Project(ui.Area(p.game.Grid, b.Area))
	health := float64(b.Health) / float64(b.Strength)
	tint := ui.Color(0x905040ff).Mix(ui.White, health)
	if !b.Gate {
		p.stand(figure{feet: box.At(0.5, 1), size: 1.75 * box.W, sprite: art.Stakes, tint: tint})
		return
	}
	along, length, depth := nav.Vec{X: 1}, box.W, box.H
	if box.H > box.W {
		along, length, depth = nav.Vec{Y: 1}, box.H, box.W
	}
	middle := box.Center()
	if b.Open {
		// The two leaves have swung back against the sides.
		for _, side := range []float64{-1, 1} {
			hinge := middle.Add(along.Scale(side * (length/2 - 0.2*p.cell)))
			swing := along.Perp().Scale(min(length/4, depth/2+p.cell))
			p.Line(hinge.Sub(swing), hinge.Add(swing), 0.4*p.cell+2, 0x3b2616ff)
			p.Line(hinge.Sub(swing), hinge.Add(swing), 0.4*p.cell, 0xb87a3cff)
		}
	} else {
		p.Rect(ui.Box{X: box.X + 0.4*p.cell, Y: box.Y + 0.5*p.cell, W: box.W, H: box.H}, 0x10182850)
		planks := math.Ceil(length / depth)
		for i := range int(planks) {
			offset := (length - depth) * (float64(i)/max(planks-1, 1) - 0.5)
			p.Turned(art.Door, middle.Add(along.Scale(offset)), along, depth+0.5, tint)
		}
		p.Frame(box, max(1, p.cell/8), 0x3b2616ff)
	}
	if health < 1 {
		bar := ui.Box{X: middle.X - 18, Y: box.Y - 9, W: 36, H: 6}
		p.Rect(bar, ui.Night)
		bar = bar.Inset(1)
		bar.W *= health
		p.Rect(bar, ui.Red.Mix(ui.Green, health))
	}
}

func (p *townPainter) gather(person *siege.Figure) {
	f := figure{feet: p.camera.ToScreen(person.At), size: p.person, tint: ui.White}
	f.feet.Y += p.person / 12
	switch person.Role {
	case siege.Villager:
		f.sprite, f.alarmed = art.Villager+art.Sprite(person.Look%art.VillagerLooks), person.Task == siege.Fleeing
	case siege.Guard:
		f.sprite, f.size = art.Guard, 1.2*f.size
	case siege.Raider:
		f.sprite, f.size = art.Raider, 1.2*f.size
		if person.Task == siege.Carrying {
			f.sprite = art.Captor
			p.Sprite(art.Ring, f.feet, 1.1*f.size, ui.Gold)
		}
	}
	speed := person.Velocity.Len() / p.game.Grid.CellSize()
	f.lift = 0.07 * f.size * min(speed/3, 1) * math.Abs(math.Sin(float64(p.ticks)*0.22+float64(person.Look)))
	if sinceBlow := p.ticks - person.Struck; sinceBlow < 8 {
		f.size *= 1.25 - float64(sinceBlow)/32
	}
	// The slant keeps those who walk straight up or down from turning to and fro.
	if person.Velocity.X < 0.2*person.Velocity.Y && speed > 0.3 || speed <= 0.3 && person.Look&8 != 0 {
		f.size = -f.size
	}
	p.stand(f)
}

func (p *townPainter) drawFigures() {
	slices.SortFunc(p.figures, func(a, b figure) int {
		return cmp.Or(cmp.Compare(a.feet.Y, b.feet.Y), cmp.Compare(a.feet.X, b.feet.X))
	})
	for _, f := range p.figures {
		p.Standing(f.sprite, nav.Vec{X: f.feet.X, Y: f.feet.Y - f.lift}, f.size, f.tint)
		if f.alarmed {
			p.Sprite(art.Alarm, nav.Vec{X: f.feet.X, Y: f.feet.Y - p.person}, p.person/2, ui.White)
		}
	}
	for _, squad := range p.game.Squads() {
		p.drawBanner(p.camera.ToScreen(squad.Banner), ui.White)
	}
}

func (p *townPainter) bannerSize() float64 { return max(2.2*p.person, 44) }

func (p *townPainter) drawBanner(foot nav.Vec, tint ui.Color) {
	p.Standing(art.Cloth, foot, p.bannerSize(), 0x3f94ffff&tint)
	p.Standing(art.Pole, foot, p.bannerSize(), tint)
}
