package levels_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// layout is the geometry of a Tiled map.
type layout struct {
	orientation         string
	width, height, side int // Of a tile.
	axis, index         string
}

func staggeredLayouts() []layout {
	var all []layout
	for _, axis := range []string{"x", "y"} {
		for _, index := range []string{"odd", "even"} {
			all = append(all, layout{"staggered", 32, 16, 0, axis, index}, layout{"staggered", 21, 13, 0, axis, index})
			all = append(all, layout{"hexagonal", 28, 32, 16, axis, index}, layout{"hexagonal", 15, 12, 5, axis, index}, layout{"hexagonal", 16, 16, 0, axis, index})
		}
	}
	return all
}

func (l layout) tmx(attributes, body string) string {
	return fmt.Sprintf(`<map orientation=%q tilewidth="%d" tileheight="%d" hexsidelength="%d" staggeraxis=%q staggerindex=%q %s>%s</map>`,
		l.orientation, l.width, l.height, l.side, l.axis, l.index, attributes, body)
}

// size returns the box that the editor draws a staggered tile in.
func (l layout) size() nav.Vec {
	if l.axis == "x" {
		return nav.Vec{X: float64((l.width-l.side)/2*2 + l.side), Y: float64(l.height / 2 * 2)}
	}
	return nav.Vec{X: float64(l.width / 2 * 2), Y: float64((l.height-l.side)/2*2 + l.side)}
}

// centre returns the pixel at which the editor draws the middle of a tile; on an isometric map, from that of the first.
func (l layout) centre(x, y int) nav.Vec {
	size, side := l.size(), float64(l.side)
	shift := func(i int) float64 {
		if (i%2 != 0) == (l.index == "odd") {
			return 0.5
		}
		return 0
	}
	switch {
	case l.orientation == "isometric":
		return nav.Vec{X: float64(x-y) * size.X / 2, Y: float64(x+y) * size.Y / 2}
	case l.axis == "x":
		return nav.Vec{X: float64(x)*(size.X+side)/2 + size.X/2, Y: (float64(y) + shift(x) + 0.5) * size.Y}
	}
	return nav.Vec{X: (float64(x) + shift(y) + 0.5) * size.X, Y: float64(y)*(size.Y+side)/2 + size.Y/2}
}

// Each tile has a cost of its own, which must be found at the pixel where the editor draws it.
func TestStaggeredTilesLieAtTheEditorsPixels(t *testing.T) {
	const width, height = 4, 5
	var opts levels.Options
	var gids []string
	for id := range width * height {
		opts.Rules, gids = append(opts.Rules, levels.Rule{IDs: []int{id}, Cost: id + 1}), append(gids, fmt.Sprint(id+1))
	}
	for _, l := range staggeredLayouts() {
		for _, corner := range []nav.Cell{{}, {X: -3, Y: -7}, {X: 2, Y: 1}} {
			spawn := l.centre(corner.X+2, corner.Y+3).Add(nav.Vec{X: 1, Y: 3})
			level := mustLoad(t, opts, "a.tmx", l.tmx(`infinite="1"`, fmt.Sprintf(`<layer offsetx="1" offsety="3"><data encoding="csv">
				<chunk x="%d" y="%d" width="%d" height="%d">%s</chunk></data></layer><objectgroup><object name="spawn" x="%g" y="%g"/></objectgroup>`,
				corner.X, corner.Y, width, height, strings.Join(gids, ","), spawn.X, spawn.Y)))
			for id := range width * height {
				pixel := l.centre(corner.X+id%width, corner.Y+id/width).Add(nav.Vec{X: 1, Y: 3})
				cell, _ := level.Grid.CellAt(level.FromScreen(pixel))
				if got := level.ToScreen(level.Grid.Center(cell)); level.Grid.Blocked(cell) || level.Grid.Cost(cell) != id+1 || got.Dist(pixel) > 1e-6 {
					t.Fatalf("%+v from %v: tile %d at %v is cell %v at %v, of cost %d", l, corner, id, pixel, cell, got, level.Grid.Cost(cell))
				}
			}
			object, _ := level.Object("spawn")
			open := level.Grid.Width()*level.Grid.Height() - strings.Count(draw(level.Grid), "#")
			if wantWarnings(t, level); level.Grid.Cost(object.Cell) != 3*width+3 || open != width*height || level.Grid.Regions() != 1 {
				t.Errorf("%+v from %v: the spawn is in %v of\n%s", l, corner, object.Cell, draw(level.Grid))
			}
		}
	}
}

// A collision shape round the middle of a tile's image covers that tile's cell, on a layer and as an object.
func TestShapesOfStaggeredTiles(t *testing.T) {
	for _, l := range staggeredLayouts() {
		size, middle := l.size(), l.centre(1, 2)
		tileset := fmt.Sprintf(`<tileset firstgid="1" tilewidth="%g" tileheight="%g"><tile id="0"><objectgroup>
			<object x="%g" y="%g" width="2" height="2"/></objectgroup></tile></tileset>`, size.X, size.Y+9, size.X/2-1, size.Y/2+8)
		layer := csvLayer("walls", "0,0,0,0,0,0,0,1,0,0,0,0")
		want := draw(mustLoad(t, levels.Options{}, "a.tmx", l.tmx(`width="3" height="4"`, layer)).Grid)
		for _, body := range []string{layer, walls(fmt.Sprintf(`<object name="tree" gid="1" x="%g" y="%g"/>`, middle.X-size.X/2, middle.Y+size.Y/2))} {
			level := mustLoad(t, rules(levels.Rule{Shapes: true}), "a.tmx", l.tmx(`width="3" height="4"`, tileset+body))
			wantGrid(t, level, want)
			if tree, ok := level.Object("tree"); ok && !level.Grid.Blocked(tree.Cell) {
				t.Errorf("%+v: the tree stands in %v", l, tree.Cell)
			}
		}
	}
}

func TestOblique(t *testing.T) {
	level := mustLoad(t, levels.Options{}, "a.tmx", `<map orientation="oblique" skewx="5" skewy="-2" width="3" height="2" tilewidth="20" tileheight="10">`+
		csvLayer("walls", "1,0,0,0,0,0")+walls(`<object name="pit" x="20" y="10" width="20" height="10"/><object gid="1" x="40" y="10" width="20" height="10"/>`)+`</map>`)
	wantGrid(t, level, "#.#/.#.")
	wantPoint(t, level, "pit", 30, 15)
	corner, pixel := level.Grid.Corner(nav.Cell{X: 2, Y: 1}), nav.Vec{X: 45, Y: 6}
	if !level.Oblique() || level.Isometric() || level.ToScreen(corner) != pixel || level.FromScreen(pixel).Dist(corner) > 1e-9 {
		t.Errorf("%v is drawn at %v, and %v is %v", corner, level.ToScreen(corner), pixel, level.FromScreen(pixel))
	}
	if again := mustLoad(t, levels.Options{}, "a.txt", asText(t, level)); again.ToScreen(corner) != pixel {
		t.Errorf("the shear is lost in\n%s", asText(t, level))
	}
}
