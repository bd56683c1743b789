package graph

import (
	"image"

	"github.com/archenav/arche-nav/nav/internal/work"
)

// classify derives the tiles of an area from the costs round them.
func (g *Graph) classify(area image.Rectangle) (grains int) {
	width, jumpPoints, noting := area.Dx(), g.jumpPoints, g.repair.scattered >= 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		first := g.Index(area.Min.X, y) - 1
		above, row, below := g.Tiles[first-g.Stride:][:width+2], g.Tiles[first:][:width+2], g.Tiles[first+g.Stride:][:width+2]
		irregular := g.Hex() || g.Fences.Any(image.Rect(area.Min.X, y, area.Max.X, y+1).Inset(-1))
		for x := 1; x <= width; x++ {
			jumpPoints -= row[x].isJumpPoint()
			var tile Tile
			if cost := row[x].Cost; cost != 0 {
				tile = g.tile(cost, uint64(above[x].Cost)|uint64(above[x+1].Cost)<<8|
					uint64(row[x+1].Cost)<<16|uint64(below[x+1].Cost)<<24|
					uint64(below[x].Cost)<<32|uint64(below[x-1].Cost)<<40|
					uint64(row[x-1].Cost)<<48|uint64(above[x-1].Cost)<<56)
				if irregular {
					tile = g.amend(tile, image.Pt(area.Min.X+x-1, y))
				}
				jumpPoints += tile.isJumpPoint()
			}
			if noting {
				g.repair.noteTile(first+x, row[x], tile)
			}
			row[x] = tile
		}
	}
	g.jumpPoints = jumpPoints
	g.markLinkEnds(area)
	return tileGrains * work.Cells(area)
}

// isJumpPoint is 1 if any jump stops here, and 0 otherwise.
func (t Tile) isJumpPoint() int { return (int(t.JumpMask) + 255) >> 8 }

// tile returns the tile of an open cell, given its neighbours' costs, a byte for each direction.
func (g *Graph) tile(cost uint8, around uint64) Tile {
	const everyByte = 0x0101010101010101
	open := nonZeroBytes(around)
	tile := Tile{Cost: cost, Open: open, Moves: g.moves[open], JumpMask: g.jumpMasks[open]}
	if open&nonZeroBytes(around^uint64(cost)*everyByte) != 0 {
		tile.JumpMask = allDirs
	}
	return tile
}

// amend takes from the tile of an open cell what the lattice and the fences leave out. Where corners are
// kept, a fence that is closed both ways bars the same steps as a wall, so the canonical order still holds.
func (g *Graph) amend(tile Tile, p image.Point) Tile {
	var out, in Dirs
	if g.Fences.Any(image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))}.Inset(-1)) {
		out, in = g.barredRound(p, g.Fences.Closed)
	}
	if tile.Open &= g.Around(p); out != in || out != 0 && g.Corners != Keep {
		tile.Moves, tile.JumpMask = g.moves[tile.Open]&^out, allDirs
		return tile
	}
	tile.Open &^= out
	if tile.Moves = g.moves[tile.Open]; !tile.Junction() {
		tile.JumpMask = g.jumpMasks[tile.Open]
	}
	return tile
}

// nonZeroBytes returns a bit for each byte of v that is not zero.
func nonZeroBytes(v uint64) Dirs {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	return Dirs((v&low7 + low7 | v) &^ low7 * gather >> 56)
}

func (g *Graph) markLinkEnds(area image.Rectangle) {
	for y := area.Min.Y; g.ArcCount > 0 && y < area.Max.Y; y++ {
		for _, arc := range g.ArcsBetween(g.Index(area.Min.X, y), g.Index(area.Max.X, y)) {
			if tile := &g.Tiles[arc.At]; tile.Cost != 0 {
				g.jumpPoints += 1 - tile.isJumpPoint()
				g.repair.noteTile(arc.At, *tile, Tile{Moves: tile.Moves, JumpMask: allDirs})
				tile.JumpMask = allDirs
			}
		}
	}
}

// fillPass takes the kth row of two passes over the whole jump table, down and then up, in which each
// entry follows the ones it is made from.
func (g *Graph) fillPass(k int) (grains int) {
	if k < g.Height {
		clear(g.Jumps[g.Index(0, k):][:g.Width])
		g.fillRow(k, W, E, N, NE, NW)
	} else {
		g.fillRow(2*g.Height-1-k, S, SE, SW)
	}
	return fillGrains * g.Width
}

// fillRow fills a row in stretches, and passes over thick walls, whose entries are all zero.
func (g *Graph) fillRow(y int, dirs ...Dir) {
	const thick = 8
	first := g.Index(0, y)
	tiles := g.Tiles[first:][:g.Width]
	for x := 0; x < len(tiles); x++ {
		if tiles[x].Cost == 0 {
			continue
		}
		start, last := x, x
		for ; x < len(tiles) && x-last < thick; x++ {
			if tiles[x].Cost != 0 {
				last = x
			}
		}
		g.fillStretch(first+start, last+1-start, dirs)
		x = last
	}
}

func (g *Graph) fillStretch(first, length int, dirs []Dir) {
	for _, d := range dirs {
		if !g.Legal.Has(d) {
			continue
		}
		ahead := first + g.Step[d&7]
		tiles, jumps := g.Tiles[first:][:length], g.Jumps[first:][:length]
		nextTiles, nextJumps := g.Tiles[ahead:][:length], g.Jumps[ahead:][:length]
		switch {
		case g.Sweeps.Has(d):
			left, right := d.Turn(-g.Branch), d.Turn(g.Branch)
			for x := range tiles {
				next := &nextJumps[x]
				jumps[x][d&7] = jump(d, tiles[x], nextTiles[x], next[d&7], max(next[left], next[right]) > 0)
			}
		case d == E:
			for x := len(tiles) - 1; x >= 0; x-- {
				jumps[x][E] = jump(E, tiles[x], nextTiles[x], nextJumps[x][E], false)
			}
		default:
			for x := range tiles {
				jumps[x][d&7] = jump(d, tiles[x], nextTiles[x], nextJumps[x][d&7], false)
			}
		}
	}
}

// jump returns a cell's jump distance, given that of the next cell and whether a run that branches
// off there finds a jump point.
func jump(d Dir, tile, next Tile, onward int16, branches bool) int16 {
	switch {
	case !tile.Moves.Has(d):
		return 0
	case branches || next.JumpMask.Has(d):
		return 1
	case onward > 0:
		return onward + 1
	}
	return onward - 1
}
