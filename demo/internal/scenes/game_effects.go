package scenes

import (
	"math"
	"slices"

	"github.com/archenav/arche-nav/demo/internal/art"
	"github.com/archenav/arche-nav/demo/internal/siege"
	"github.com/archenav/arche-nav/demo/internal/ui"
	"github.com/archenav/arche-nav/nav"
)

const (
	effectTicks = 45
	mostEffects = 600
)

// effects shows the game's events for a moment.
type effects struct{ live []effect }

type effect struct {
	siege.Event
	born int // tick
}

func (e *effects) update(game *siege.Game) {
	now := game.Tally().Ticks
	e.live = slices.DeleteFunc(e.live, func(f effect) bool { return now-f.born >= effectTicks })
	for _, event := range game.Events() {
		if len(e.live) < mostEffects {
			e.live = append(e.live, effect{event, now})
		}
	}
}

func (e *effects) draw(p *townPainter) {
	for _, f := range e.live {
		at, size := p.camera.ToScreen(f.At), p.person
		age := float64(p.ticks-f.born) / effectTicks
		left := 1 - age*age
		switch f.What {
		case siege.Paid:
			p.Sprite(art.Coin, nav.Vec{X: at.X, Y: at.Y - size*(0.8+0.7*age)}, 0.42*size, ui.White.Faded(left))
		case siege.Blow:
			p.Sprite(art.Spark, nav.Vec{X: at.X, Y: at.Y - size/3}, size*(0.6+2*age), ui.White.Faded(1-4*age))
		case siege.Fell, siege.Broken:
			for i := range 6 {
				sin, cos := math.Sincos(float64(i + f.born))
				puff := at.Add(nav.Vec{X: cos, Y: sin - age}.Scale(0.6 * size * math.Sqrt(age)))
				p.Sprite(art.Disc, puff, 0.45*size*left, ui.Paper.Faded(0.7*left))
			}
		case siege.Seized, siege.Lost:
			p.Sprite(art.Ring, at, size*(1+2.5*age), ui.Red.Faded(left))
		case siege.Freed:
			p.Sprite(art.Ring, at, size*(1+2.5*age), ui.Green.Faded(left))
		}
	}
}
