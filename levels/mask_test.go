package levels_test

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"image/png"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
)

// pngOf encodes a picture after setting the pixels of its first row.
func pngOf(t testing.TB, picture imagedraw.Image, pixels ...color.Color) string {
	t.Helper()
	for x, pixel := range pixels {
		picture.Set(x, 0, pixel)
	}
	var data strings.Builder
	if err := png.Encode(&data, picture); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestPNG(t *testing.T) {
	row := image.Rect(0, 0, 3, 1)
	for _, picture := range []imagedraw.Image{
		image.NewGray(row), image.NewGray16(row), image.NewNRGBA(row), image.NewRGBA64(row),
		image.NewPaletted(row, color.Palette{color.White, color.Black}),
	} {
		mask := pngOf(t, picture, color.Black, color.White, color.Gray{Y: 40})
		wantGrid(t, mustLoad(t, levels.Options{}, "MASK.PNG", mask), "#.#")
	}
	blue := color.NRGBA{R: 0x20, G: 0x40, B: 0xff, A: 200}
	colours := pngOf(t, image.NewNRGBA(row), color.Transparent, blue, color.White)
	wantGrid(t, mustLoad(t, levels.Options{}, "a.png", colours), ".#.")
	legend := levels.Legend{"transparent": levels.Wall, "#2040FF": 4}
	_, err := load(levels.Options{Legend: legend}, "a.png", colours)
	wantError(t, err, `pixel (2, 0): "#ffffff" is not in the legend`)
	legend[levels.Other] = 2
	wantGrid(t, mustLoad(t, levels.Options{Legend: legend}, "a.png", colours), "#42")

	_, err = load(levels.Options{}, "a.png", pngOf(t, image.NewNRGBA(row), color.White))
	wantError(t, err, "no dark pixel")
	_, err = load(levels.Options{Legend: levels.Legend{"blue": 1}}, "a.png", colours)
	wantError(t, err, `"blue" is neither a colour`)
	_, err = load(levels.Options{}, "a.png", colours[:len(colours)-20])
	wantError(t, err, "a.png", "cut short")
}

func TestCSV(t *testing.T) {
	opts := levels.Options{Legend: levels.Legend{"17": levels.Wall, "4": 3, levels.Other: 1}}
	for _, text := range []string{
		"0,17\n-1,4",
		"0;17;\n-1;4\n;;\n\n",
		"0E+00,1.7E+01\n  \n−1,4\n",
		"0\t17\n-1\t4\n",
		" 0  17\n-1   4 \n",
		"sep=|\n0|17\n-1|4\n",
		"SEP=;\n0;17,0\n-1;4,00\n",
		"\n\"0\", \"17.0\"\n\"-1\", \"04\"\n",
		"0,-2147483631\n-1,1073741828\n",
	} {
		wantGrid(t, mustLoad(t, opts, "a.csv", text), ".#/.3")
	}
	wantGrid(t, mustLoad(t, opts, "tiles.txt", "0, 17\n-1, 4"), ".#/.3")
	sheet := levels.Options{Legend: levels.Legend{"x": levels.Wall, "": 1}}
	wantGrid(t, mustLoad(t, sheet, "a.csv", ",x,\n,,\nx,,\n"), ".#./.../#..")

	for text, cause := range map[string]string{
		"0,0\n0,0,0":  "line 2: the row has 3 cells, but the first has 2",
		"a,b\n0,0":    `line 1, column 1: "a" is not a tile number`,
		"0,,0":        `line 1, column 2: "" is not a tile number`,
		"0;17.000":    `"17.000" is not a tile number`,
		"0,1.5":       `"1.5" is not a tile number`,
		"0,0\n,\n0,0": "line 2: a row of blank cells",
		"0,\"0\n":     "line 1",
	} {
		_, err := load(opts, "a.csv", text)
		wantError(t, err, "a.csv", cause)
	}
	_, err := levels.Load("testdata/tiles.csv", levels.Options{})
	wantError(t, err, "line 1, column 1", `lacks "0", "17", "-1", "4"`)
}
