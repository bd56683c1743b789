package graph

import "image"

// junctionSuccessors drops each move whose cell the previous cell reaches better on its own: for less,
// or for the same in canonical order.
func (g *Graph) junctionSuccessors(i int, arrival Dir) Dirs {
	moves := g.Tiles[i].Moves
	if arrival == Anywhere {
		return moves
	}
	back := arrival.Turn(4)
	previous := i + g.Step[back]
	moves &^= back.Set()
	arrivalCost := g.StepCost(previous, arrival)
	for dirs := moves; dirs != 0; dirs = dirs.Rest() {
		d := dirs.First()
		through := arrivalCost + g.StepCost(i, d)
		for _, way := range alternatives[arrival&7][d] {
			if !g.Tiles[previous].Moves.Has(way.first) {
				continue
			}
			cost := g.StepCost(previous, way.first)
			if way.second != Anywhere {
				middle := previous + g.Step[way.first&7]
				if !g.Tiles[middle].Moves.Has(way.second) {
					continue
				}
				cost += g.StepCost(middle, way.second)
			}
			if g.prefers(way, cost, d, through) {
				moves &^= d.Set()
				break
			}
		}
	}
	return moves
}

// alternative is another way round a cell, of one move or two. The second is Anywhere when there is none.
type alternative struct{ first, second Dir }

// alternatives lists, for each pair of moves, the other ways to the same cell. It is constant once built.
var alternatives = func() (table [8][8][]alternative) {
	offset := func(d Dir) image.Point {
		if d == Anywhere {
			return image.Point{}
		}
		return image.Pt(d.DX(), d.DY())
	}
	for a := range Anywhere {
		for b := range Anywhere {
			for second := Anywhere; second <= Anywhere; second-- {
				for first := range Anywhere {
					if first != a && offset(first).Add(offset(second)) == offset(a).Add(offset(b)) {
						table[a][b] = append(table[a][b], alternative{first, second})
					}
				}
			}
		}
	}
	return table
}()
