package nav_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/nav"
)

func save(tb testing.TB, g *nav.Grid) []byte {
	tb.Helper()
	data, err := g.MarshalBinary()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func goldenGrid(tb testing.TB) *nav.Grid {
	tb.Helper()
	config := nav.GridConfig{CellSize: 16, CellHeight: 12, Origin: vec(-48, 7.5), FourWay: true}
	grid, a, b := fixture.GridWith(tb, config, "S.#33/..#9./#.#.G")
	for _, link := range []nav.Link{{From: a, To: b, Cost: 2.5, Tag: -7}, {From: cell(1, 2), To: cell(3, 2), Cost: 1, TwoWay: true}} {
		if err := grid.AddLink(link); err != nil {
			tb.Fatal(err)
		}
	}
	grid.SetBlocked(cell(3, 2), true)
	return grid
}

func TestGridOfFormatVersion1Loads(t *testing.T) {
	data, err := os.ReadFile("testdata/v1.grid")
	if err != nil {
		t.Fatal(err)
	}
	var loaded nav.Grid
	if err := loaded.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	if got, want := (world{Grid: &loaded}).String(), (world{Grid: goldenGrid(t)}).String(); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func goldenGrids2(tb testing.TB) []*nav.Grid {
	tb.Helper()
	squares, a, b := fixture.GridWith(tb, nav.GridConfig{Corners: nav.CutCorners, EqualSteps: true}, "S.#33/..#9./#.#.G")
	config := nav.GridConfig{CellSize: 32, CellHeight: 28, Origin: vec(-48, 7.5), Hex: nav.HexEvenColumns, HexSide: 14, PayOnEntry: true}
	hexagons, _, _ := fixture.GridWith(tb, config, "S.#33/..#9./#.#.G")
	grids := []*nav.Grid{squares, hexagons}
	for _, grid := range grids {
		err := errors.Join(grid.AddLink(nav.Link{From: a, To: b, Cost: 2.5, Tag: -7}), grid.SetFence(cell(0, 0), cell(1, 0), true),
			grid.SetFence(cell(1, 0), cell(0, 0), true), grid.SetFence(cell(4, 2), cell(4, 1), true))
		if err != nil {
			tb.Fatal(err)
		}
	}
	return grids
}

func TestGridsOfFormatVersion2Load(t *testing.T) {
	for i, grid := range goldenGrids2(t) {
		data, err := os.ReadFile([]string{"testdata/v2-squares.grid", "testdata/v2-hexagons.grid"}[i])
		if err != nil {
			t.Fatal(err)
		}
		var loaded nav.Grid
		if err := loaded.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if got, want := (world{Grid: &loaded}).String(), (world{Grid: grid}).String(); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestAGridThatUsesNothingNewIsSavedAsVersion1(t *testing.T) {
	if data, err := os.ReadFile("testdata/v1.grid"); err != nil || !bytes.Equal(save(t, goldenGrid(t)), data) {
		t.Errorf("it differs from the file of version 1: %v", err)
	}
}

func TestGridsSurviveJSONIntoAGridInUse(t *testing.T) {
	into := goldenGrid(t)
	finder := nav.NewFinder(into)
	for seed := range mixedSeeds(50) {
		w := newWorld(t, seed, 40)
		w.Grid = w.Clone()
		version := into.Version()
		text, err := json.Marshal(w.Grid)
		if err == nil {
			err = json.Unmarshal(text, into)
		}
		if err != nil || (world{Grid: into}).String() != w.String() || into.Version() <= version {
			t.Fatalf("seed %d: error %v, got%v\nwant%v", seed, err, world{Grid: into}, w)
		}
		if from, to := w.cell(), w.cell(); finder.Find(from, to).Cost != nav.NewFinder(w.Grid).Find(from, to).Cost {
			t.Fatalf("seed %d: routes differ", seed)
		}
	}
}

func withChecksum(body []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body))
}

func TestDamagedSavesAreRefused(t *testing.T) {
	grid := goldenGrid(t)
	good := save(t, grid)
	patched := func(at int, value byte) []byte {
		body := slices.Clone(good[:len(good)-4])
		body[at] = value
		return withChecksum(body)
	}
	for want, data := range map[string][]byte{
		"not a saved grid": []byte("type octile"),
		"ends early":       good[:20],
		"checksum":         good[:len(good)-1],
		"version 3":        patched(8, 3),
		"too large":        patched(15, 0x7f),
		"cost 0":           patched(len(good)-5, 0),
	} {
		if err := grid.UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
	if !bytes.Equal(save(t, grid), good) {
		t.Error("the grid changed")
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	good := save(f, goldenGrid(f))
	f.Add(good[:len(good)-4])
	f.Add(good[:60])
	for _, grid := range goldenGrids2(f) {
		data := save(f, grid)
		f.Add(data[:len(data)-4])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var grid, again nav.Grid
		if grid.UnmarshalBinary(withChecksum(body)) != nil {
			return
		}
		if err := again.UnmarshalBinary(save(t, &grid)); err != nil || !bytes.Equal(save(t, &again), save(t, &grid)) {
			t.Errorf("what loaded does not survive another save: %v", err)
		}
	})
}

func TestNothingFromBeforeALoadLeadsAnywhere(t *testing.T) {
	grid := newGrid(t, nav.GridConfig{Width: 40, Height: 40})
	finder, field, flee := nav.NewFinder(grid), nav.NewField(grid), nav.NewField(grid)
	finder.Find(cell(0, 0), cell(30, 39))
	field.Compute(nav.Source{})
	flee.Compute(nav.Source{})
	old, fresh := nav.NewInfluence(grid), nav.NewInfluence(grid)
	old.Set(cell(2, 0), 5)

	small := newGrid(t, nav.GridConfig{Width: 3, Height: 1})
	small.SetBlocked(cell(1, 0), true)
	if err := grid.UnmarshalBinary(save(t, small)); err != nil {
		t.Fatal(err)
	}
	if line := finder.AppendSmoothLine(nav.Line{}, vec(0, 0), vec(2, 0)); len(line.Points) > 0 {
		t.Errorf("the old route gives the line %v", line.Points)
	}
	if step, ok := field.Next(cell(2, 0)); ok || field.Direction(vec(2.5, 0.5)) != (nav.Vec{}) {
		t.Errorf("the old field leads on, to %v", step)
	}
	if err := flee.Flee(field, 0); err != nil || flee.At(cell(2, 0)) < 1e300 {
		t.Errorf("fleeing the old field gives %v, %v", flee.At(cell(2, 0)), err)
	}
	fresh.Set(cell(2, 0), 2)
	fresh.Combine(nav.Term{Map: fresh, Weight: 2}, nav.Term{Map: old, Weight: 1})
	if fresh.Remember(old, 0.5); fresh.At(cell(2, 0)) != 2 {
		t.Errorf("with the old influence, the new one is %v", fresh.At(cell(2, 0)))
	}
	if fresh.Tension(fresh, old); fresh.At(cell(2, 0)) != 0 {
		t.Errorf("the tension with the old influence is %v", fresh.At(cell(2, 0)))
	}
}
