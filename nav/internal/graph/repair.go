package graph

import "image"

// flip is a cell whose run in direction dir has gained or lost its jump point.
type flip struct {
	cell int32
	dir  Dir
}

// Repair does what Build does, where costs or links have changed only in the given areas.
func (g *Graph) Repair(areas []image.Rectangle) {
	g.findCostRange()
	for _, area := range areas {
		g.classify(area.Inset(-1).Intersect(g.Bounds()))
	}
	g.flipped = g.flipped[:0]
	// Past this many scattered writes, the orderly passes of a full build are faster.
	budget := len(g.Tiles)/2 + 1024
	// Runs come first, since sweeps are made from them.
	for _, dirs := range [...]Dirs{g.Legal &^ g.Sweeps, g.Sweeps} {
		for ; dirs != 0; dirs = dirs.Rest() {
			for _, area := range areas {
				if budget -= g.repairArea(area.Inset(-2).Intersect(g.Bounds()), dirs.First()); budget < 0 {
					g.buildJumps()
					return
				}
			}
		}
	}
	for _, f := range g.flipped {
		for _, d := range [...]Dir{f.dir.Turn(-g.Branch), f.dir.Turn(g.Branch)} {
			budget -= g.repairLine(int(f.cell)-g.Step[d], d, 0)
		}
		if budget < 0 {
			g.buildJumps()
			return
		}
	}
}

// repairArea repairs every line that crosses the area in direction d, from where the line leaves it.
func (g *Graph) repairArea(area image.Rectangle, d Dir) (work int) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if image.Pt(x+d.DX(), y+d.DY()).In(area) {
				continue
			}
			inside := 1
			for image.Pt(x-inside*d.DX(), y-inside*d.DY()).In(area) {
				inside++
			}
			work += g.repairLine(g.Index(x, y), d, inside)
		}
	}
	return work
}

// repairLine recomputes the entries for direction d from cell i backwards: atLeast of them, and on
// until one is unchanged. It returns how many it looked at.
func (g *Graph) repairLine(i int, d Dir, atLeast int) int {
	step, sweeps := g.Step[d&7], g.Sweeps.Has(d)
	left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
	for n := 1; ; n, i = n+1, i-step {
		next, entry := &g.Jumps[i+step], &g.Jumps[i][d&7]
		fresh := jump(d, g.Tiles[i], g.Tiles[i+step], next[d&7], sweeps && max(next[left], next[right]) > 0)
		if fresh == *entry && n >= atLeast {
			return n
		}
		if !sweeps && (fresh > 0) != (*entry > 0) {
			g.flipped = append(g.flipped, flip{int32(i), d})
		}
		*entry = fresh
	}
}
