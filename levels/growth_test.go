package levels_test

import (
	"fmt"
	"image"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
)

// generated is one level in one format.
type generated struct {
	format, data string
	opts         levels.Options
}

// generate returns a square level, a fifth of it walls, in each format.
func generate(t testing.TB, side int) []generated {
	rng := rand.New(rand.NewPCG(1, 2))
	gids, mask := make([]uint32, side*side), image.NewGray(image.Rect(0, 0, side, side))
	var rows, numbers, objects, tiles strings.Builder
	for i := range gids {
		x, y := i%side, i/side
		if mask.Pix[i] = 0xff; rng.IntN(5) == 0 {
			gids[i], mask.Pix[i] = 1, 0
			fmt.Fprintf(&objects, `<object x="%d" y="%d" width="9" height="9"><ellipse/></object>`, 10*x, 10*y)
			fmt.Fprintf(&tiles, `,{"px":[%d,%d],"t":1}`, 8*x, 8*y)
		}
		rows.WriteByte(".#"[gids[i]])
		fmt.Fprint(&numbers, gids[i], ",")
		if x == side-1 {
			rows.WriteByte('\n')
			numbers.WriteByte('\n')
		}
	}
	list, size := strings.TrimSuffix(numbers.String(), ",\n"), fmt.Sprintf(`"__cWid":%d, "__cHei":%[1]d, `, side)
	return []generated{
		{format: "text", data: rows.String()},
		{format: "csv", data: list, opts: levels.Options{Legend: levels.Legend{"0": 1, "1": levels.Wall}}},
		{format: "png", data: pngOf(t, mask)},
		{format: "tiled-csv", data: tmx(side, side, csvLayer("walls", list))},
		{format: "tiled-zlib", data: tmx(side, side, packedLayer("zlib", packed(t, "zlib", gids)))},
		{format: "tiled-objects", data: tmx(side, side, walls(objects.String()))},
		{format: "ldtk-intgrid", data: ldtkLayer(size + `"__type":"IntGrid", "intGridCsv":[` + list + `]`)},
		{format: "ldtk-tiles", data: ldtkLayer(size + `"__type":"Tiles", "gridTiles":[` + tiles.String()[1:] + `]`)},
	}
}

func (g generated) parse(t testing.TB) *levels.Level {
	level, err := levels.Parse([]byte(g.data), g.opts)
	if err != nil {
		t.Fatal(g.format, err)
	}
	return level
}

func TestFormatsAgreeAndMemoryGrowsWithTheFile(t *testing.T) {
	perCell := map[string]float64{}
	for _, side := range []int{64, 202} {
		var want string
		for _, g := range generate(t, side) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			level := g.parse(t)
			runtime.ReadMemStats(&after)
			if want == "" {
				want = draw(level.Grid)
			}
			if draw(level.Grid) != want {
				t.Errorf("%s differs from the same level as text", g.format)
			}
			taken := float64(after.TotalAlloc-before.TotalAlloc) / float64(side*side)
			if small, ok := perCell[g.format]; ok && taken > 1.5*small {
				t.Errorf("%s: %.0f bytes a cell, but %.0f on a level a tenth the size", g.format, taken, small)
			}
			perCell[g.format] = taken
		}
	}
}

// BenchmarkLoad loads and bakes a usual level, and ones with 10 and 100 times its cells.
func BenchmarkLoad(b *testing.B) {
	for _, side := range []int{128, 405, 1280} {
		for _, g := range generate(b, side) {
			b.Run(fmt.Sprintf("%s/%d", g.format, side), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					g.parse(b)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*side*side), "ns/cell")
			})
		}
	}
}
