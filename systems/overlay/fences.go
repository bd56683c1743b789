package overlay

// The least size of a cell, in pixels, at which fences are drawn, and the arrows over ledges.
const fencesFrom, dropsFrom = 2, 10

// drawFences draws each thin wall once, and each ledge with an arrow in the direction that is open.
func (f *frame) drawFences() {
	if f.cellPixels < fencesFrom {
		if f.grid.Fenced(f.view) {
			f.panel.note("zoom in for fences")
		}
		return
	}
	width := min(max(f.cellPixels/8, 1), 4)
	for side := range f.grid.Fences(f.view) {
		a, b := f.project(side.A), f.project(side.B)
		switch from, to := side.From, side.To; {
		case !f.grid.Fence(to, from):
			if f.line(a, b, width, ledgeInk); f.cellPixels >= dropsFrom {
				top, foot := f.center(to), f.center(from)
				f.arrow(top.Lerp(foot, 0.35), top.Lerp(foot, 0.75), width/2, ledgeInk)
			}
		case from.Y < to.Y || from.Y == to.Y && from.X < to.X || !f.view.Contains(to):
			f.line(a, b, width, fenceInk)
		}
	}
}
