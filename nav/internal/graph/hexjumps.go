package graph

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/work"
)

// Hexagons have a canonical order too: of their six headings every other one sweeps, and the two beside it run. But
// a line with one heading takes two directions in turn, so their jumps are of no use to what steps by Step,
// to which every tile is a junction. They fill Jumps by Heading, and only a search that knows of that reads them.

// Heading is one of the six directions in the world that a step on hexagons has, clockwise. The even ones sweep.
type Heading uint8

// Headings is the number of them.
const Headings Heading = 6

// Left and Right return the headings beside h, and Back the opposite one.
func (h Heading) Left() Heading { return Heading(uint32(0x432105) >> (4 * h) & 7) }

// Right is explained at Left.
func (h Heading) Right() Heading { return Heading(uint32(0x054321) >> (4 * h) & 7) }

// Back is explained at Left.
func (h Heading) Back() Heading { return Heading(uint32(0x210543) >> (4 * h) & 7) }

// Sweeps reports whether the heading sweeps; otherwise it runs.
func (h Heading) Sweeps() bool { return h&1 == 0 }

// Dir returns where a heading points in the world, as nearly as one of eight directions can.
func (l Lattice) Dir(h Heading) Dir {
	if l.Columns() {
		return [8]Dir{N, NE, SE, S, SW, NW}[h&7]
	}
	return [8]Dir{NE, E, SE, SW, W, NW}[h&7]
}

// hexTables is how headings and directions match on one graph.
type hexTables struct {
	course  [2][8]Dir      // by a cell's shift and a heading: the direction of the step from it
	heading [2][8]Heading  // by a cell's shift and a direction: the heading of the step into it
	doubled [8]image.Point // by heading: a step in doubled coordinates, along as X
}

func newHexTables(l Lattice) (t hexTables) {
	for _, from := range [...]image.Point{{0, 0}, {1, 1}} {
		for h := range Headings {
			d := l.Course(from, l.Dir(h))
			t.course[l.Shift(from)][h], t.heading[l.Shift(d.From(from))][d] = d, h
			t.doubled[h] = image.Pt(l.between(from, d.From(from)))
		}
	}
	return t
}

// Arrival returns the direction of the step that enters a hexagon with a heading.
func (g *Graph) Arrival(p image.Point, h Heading) Dir {
	return g.hex.course[g.Shift(p)&1][h.Back()&7].Turn(4)
}

// HeadingInto is the inverse of Arrival.
func (g *Graph) HeadingInto(p image.Point, arrival Dir) Heading {
	return g.hex.heading[g.Shift(p)&1][arrival&7]
}

// Walk returns the hexagon that some steps with one heading lead to.
func (g *Graph) Walk(p image.Point, h Heading, steps int) image.Point {
	along, across := g.Doubled(p)
	step := g.hex.doubled[h&7]
	if along, across = (along+steps*step.X)>>1, across+steps*step.Y; g.Columns() {
		return image.Pt(across, along)
	}
	return image.Pt(along, across)
}

// HexLeg is some steps with one Heading.
type HexLeg struct {
	Heading Heading
	Steps   int
}

// CanonicalLegs returns the sweep and the run that lead from one hexagon to another.
func (g *Graph) CanonicalLegs(from, to image.Point) (sweep, run HexLeg) {
	way := image.Pt(g.between(from, to))
	cross := func(a, b image.Point) int { return a.X*b.Y - a.Y*b.X }
	for h := range Headings {
		// The way lies between two headings if it takes no negative number of steps with either.
		first, second := g.hex.doubled[h], g.hex.doubled[h.Right()&7]
		unit := cross(first, second) >> 1
		sweep, run = HexLeg{h, cross(way, second) * unit >> 1}, HexLeg{h.Right(), cross(first, way) * unit >> 1}
		if sweep.Steps >= 0 && run.Steps >= 0 {
			break
		}
	}
	if !sweep.Heading.Sweeps() {
		return run, sweep
	}
	return sweep, run
}

// hexTile is a hexagon's legal moves, and in its high byte the arrivals that stop there, as bits by Heading. It is
// kept in its entry of Jumps, after the six jumps.
type hexTile int16

const allHeadings = 1<<Headings - 1

func (t hexTile) moves() uint8 { return uint8(t) }

func (t hexTile) stops() uint8 { return uint8(t >> 8) }

func (g *Graph) hexTile(i int) hexTile { return hexTile(g.Jumps[i][Headings]) }

// HexJunction reports whether the order of hexagons does not hold at cell i: at the end of a link, or beside a fence
// or a cell of another cost.
func (g *Graph) HexJunction(i int) bool { return g.hexTile(i).stops() == allHeadings }

// HexSuccessors returns the headings worth trying from a hexagon that is no junction, as bits.
func (g *Graph) HexSuccessors(i int, p image.Point, arrival Dir) uint8 {
	moves := g.hexTile(i).moves()
	if arrival == Anywhere {
		return moves
	}
	h := g.HeadingInto(p, arrival)
	if h.Sweeps() {
		return moves & (1<<h | 1<<h.Left() | 1<<h.Right())
	}
	return moves & (1<<h | forcedTurns(moves, h))
}

// forcedTurns returns the turns of a run for which the cell before had a wall in the way.
func forcedTurns(moves uint8, h Heading) uint8 {
	return moves & (^moves>>h.Left().Left()&1<<h.Left() | ^moves>>h.Right().Right()&1<<h.Right())
}

// classifyHexagons derives the hexTiles of an area from its tiles.
func (g *Graph) classifyHexagons(area image.Rectangle) (grains int) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		fenced := g.Fences.Any(image.Rect(area.Min.X, y, area.Max.X, y+1).Inset(-1))
		for x := area.Min.X; x < area.Max.X; x++ {
			i, fresh := g.Index(x, y), hexTile(0)
			if g.Tiles[i].Cost != 0 {
				fresh = g.deriveHexTile(i, image.Pt(x, y), fenced)
			}
			if change := fresh ^ g.hexTile(i); change != 0 && g.repair.scattered >= 0 {
				g.repair.retiled = append(g.repair.retiled, retiling{int32(i), Dirs(change.moves()), Dirs(change.stops())})
			}
			g.Jumps[i][Headings] = int16(fresh)
		}
	}
	return hexTileGrains * work.Cells(area)
}

func (g *Graph) deriveHexTile(i int, p image.Point, fenced bool) hexTile {
	var moves, stops uint8
	tile := g.Tiles[i]
	junction := fenced && g.fenceTouches(p) || g.ArcCount > 0 && len(g.ArcsBetween(i, i+1)) > 0
	for h, d := range g.hex.course[g.Shift(p)&1][:Headings] {
		if tile.Moves.Has(d) {
			moves, junction = moves|1<<h, junction || g.Tiles[i+g.Step[d&7]].Cost != tile.Cost
		}
	}
	for h := Heading(1); h < Headings; h += 2 {
		if moves>>h.Back()&1 != 0 && forcedTurns(moves, h) != 0 {
			stops |= 1 << h
		}
	}
	if junction {
		stops = allHeadings
	}
	return hexTile(moves) | hexTile(stops)<<8
}

// fenceTouches reports whether a fence runs along a side of a hexagon, or ends at one of its corners.
func (g *Graph) fenceTouches(p image.Point) bool {
	if !g.Fences.Any(image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))}.Inset(-1)) {
		return false
	}
	for h := range Headings {
		beside := g.Walk(p, h, 1)
		course := &g.hex.course[g.Shift(beside)&1]
		if back := h.Back(); g.Fences.Closed(beside)&(course[back].Set()|course[back.Left()].Set()|course[back.Right()].Set()) != 0 {
			return true
		}
	}
	return g.Fences.Closed(p) != 0
}

// hexJump returns the jump of a hexagon from that of the next.
func (g *Graph) hexJump(i int, p image.Point, h Heading) int16 {
	if g.hexTile(i).moves()>>h&1 == 0 {
		return 0
	}
	next := &g.Jumps[i+g.Step[g.hex.course[g.Shift(p)&1][h&7]&7]]
	switch onward := next[h&7]; {
	case hexTile(next[Headings]).stops()>>h&1 != 0 || h.Sweeps() && max(next[h.Left()&7], next[h.Right()&7]) > 0:
		return 1
	case onward > 0:
		return onward + 1
	default:
		return onward - 1
	}
}

// repairHexagons is the rest of Repair's chain once the tiles are classified.
func (g *Graph) repairHexagons(edits int, around func(int) image.Rectangle) bool {
	r := &g.repair
	s := &r.steps
	lines := func(first Heading) bool {
		return s.Each(r.ifScattered(len(r.retiled)), func(k int) (grains int) {
			tile := r.retiled[k]
			for h, p := first, image.Pt(g.Coords(int(tile.cell))); h < Headings; h += 2 {
				if tile.moves>>h&1 != 0 {
					grains += g.repairHexLine(p, h)
				}
				if tile.jumpMask>>h&1 != 0 {
					grains += g.repairHexLine(g.Walk(p, h, -1), h)
				}
			}
			return grains
		})
	}
	rows := int(Headings) * g.Height
	return s.Do(func() int { r.retiled = r.retiled[:0]; return 0 }) &&
		s.Bands(edits, around, g.classifyHexagons) &&
		lines(1) && lines(0) &&
		s.Each(r.ifScattered(len(r.flipped)), func(k int) int {
			p, h := image.Pt(g.Coords(int(r.flipped[k].cell))), Heading(r.flipped[k].dir)
			return g.repairHexLine(g.Walk(p, h.Left(), -1), h.Left()) + g.repairHexLine(g.Walk(p, h.Right(), -1), h.Right())
		}) &&
		s.Each(rows-r.ifScattered(rows), g.fillHexRow)
}

// repairHexLine is repairLine on hexagons.
func (g *Graph) repairHexLine(p image.Point, h Heading) (grains int) {
	r := &g.repair
	for ; r.scattered >= 0 && p.In(g.Bounds()); p = g.Walk(p, h, -1) {
		i := g.Index(p.X, p.Y)
		fresh, entry := g.hexJump(i, p, h), &g.Jumps[i][h&7]
		if r.scattered, grains = r.scattered-1, grains+hexEntryGrains; fresh == *entry {
			break
		}
		if !h.Sweeps() && (fresh > 0) != (*entry > 0) {
			r.flipped = append(r.flipped, flip{int32(i), Dir(h)})
		}
		*entry = fresh
	}
	return lineGrains + grains
}

// fillHexRow takes the kth row of a pass over the whole table for each heading, the runs first.
func (g *Graph) fillHexRow(k int) (grains int) {
	h, y := [...]Heading{1, 3, 5, 0, 2, 4}[k/g.Height], k%g.Height
	x, dx := 0, 1
	if g.Dir(h).DY() > 0 {
		y = g.Height - 1 - y
	}
	if g.Dir(h).DX() > 0 {
		x, dx = g.Width-1, -1
	}
	for i := g.Index(x, y); uint(x) < uint(g.Width); x, i = x+dx, i+dx {
		g.Jumps[i][h&7] = g.hexJump(i, image.Pt(x, y), h)
	}
	return fillGrains * g.Width
}
