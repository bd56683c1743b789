package overlay

import (
	"image/color"

	"github.com/archenav/arche-nav/components"
)

var (
	wallInk      = color.NRGBA{120, 132, 165, 190}
	fenceInk     = color.NRGBA{200, 210, 240, 255}
	ledgeInk     = color.NRGBA{255, 150, 90, 255}
	textInk      = color.NRGBA{240, 240, 240, 255}
	faintInk     = color.NRGBA{175, 175, 185, 255}
	panelInk     = color.NRGBA{10, 12, 20, 215}
	arrowInk     = color.NRGBA{255, 255, 255, 170}
	jumpInk      = color.NRGBA{90, 255, 130, 255}
	linkInk      = color.NRGBA{210, 130, 255, 255}
	pathInk      = color.NRGBA{70, 200, 255, 170}
	partialInk   = color.NRGBA{255, 170, 60, 200}
	pendingInk   = color.NRGBA{170, 170, 170, 140}
	failedInk    = color.NRGBA{255, 70, 70, 255}
	preferredInk = color.NRGBA{255, 110, 200, 255}

	costRamp     = ramp{{220, 190, 70, 80}, {225, 120, 40, 130}, {200, 30, 30, 180}}
	distanceRamp = ramp{{255, 240, 110, 170}, {240, 100, 70, 160}, {140, 50, 160, 150}, {30, 50, 150, 140}}
	positiveRamp = ramp{{255, 80, 50, 20}, {255, 80, 50, 200}}
	negativeRamp = ramp{{60, 130, 255, 20}, {60, 130, 255, 200}}
	searchRamp   = ramp{{255, 235, 60, 220}, {50, 200, 160, 200}, {150, 80, 255, 200}}
)

// ramp is a scale of evenly spaced colours.
type ramp []color.NRGBA

// at returns the colour a share t along the ramp. A NaN gives the first.
func (r ramp) at(t float64) color.NRGBA {
	switch {
	case !(t > 0):
		return r[0]
	case t >= 1:
		return r[len(r)-1]
	}
	t *= float64(len(r) - 1)
	i := int(t)
	from, to, share := r[i], r[i+1], int((t-float64(i))*256)
	mix := func(a, b uint8) uint8 { return uint8(int(a) + (int(b)-int(a))*share>>8) }
	return color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), mix(from.A, to.A)}
}

func agentInk(agent *components.Agent) color.NRGBA {
	switch {
	case agent.Pinned:
		return linkInk
	case agent.State == components.Idle:
		return faintInk
	case agent.State == components.Arrived:
		return jumpInk
	case agent.State == components.Stuck:
		return failedInk
	case agent.State == components.Moving:
		return color.NRGBA{255, 215, 80, 255}
	}
	return partialInk
}
