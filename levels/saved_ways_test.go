package levels_test

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/archenav/arche-nav/levels"
)

// samples returns options that load each level in testdata.
func samples() map[string]levels.Options {
	village := levels.Options{Layer: "Clôtures", Rules: []levels.Rule{{Property: "heavy"}, {CostProperty: "cost"}, {Shapes: true}}}
	return map[string]levels.Options{
		"village.tmx":        village,
		"village.tmj":        village,
		"manor.ldtk":         {Level: "a1", Layer: "Meublé"},
		"manor/Cellar.ldtkl": {Rules: []levels.Rule{{Name: "wall"}}},
		"realm/realm.world":  realmOptions(),
		"tiles.csv":          {Legend: levels.Legend{"17": levels.Wall, levels.Other: 1}},
		"harbour.v1.txt":     {},
		"room.txt":           {},
		"swamp.map":          {},
	}
}

// resaved returns all of testdata with each file's name and text changed.
func resaved(t testing.TB, rename, rewrite func(string) string) fstest.MapFS {
	t.Helper()
	fsys := fstest.MapFS{}
	err := fs.WalkDir(os.DirFS("testdata"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(name, "fuzz/") {
			fsys[rename(name)] = &fstest.MapFile{Data: []byte(rewrite(sample(t, name)))}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return fsys
}

func unchanged(text string) string { return text }

func encodedAs(t *testing.T, to encoding.Encoding, declared string) func(string) string {
	return func(text string) string {
		encoded, err := to.NewEncoder().String(strings.Replace(text, "UTF-8", declared, 1))
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	backslashes := strings.NewReplacer(`source="village/`, `source=".\village\`, `template="village/`, `template="village\`, ` "village/`, ` "village\\`)
	ways := map[string]func(string) string{
		"BOM":                encodedAs(t, unicode.UTF8BOM, "utf-8"),
		"UTF-16":             encodedAs(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"),
		"UTF-16, stale":      encodedAs(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-8"),
		"UTF-16, no BOM":     encodedAs(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"),
		"UTF-32":             encodedAs(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"),
		"Windows-1252":       encodedAs(t, charmap.Windows1252, "windows-1252"),
		"CRLF":               strings.NewReplacer("\n", "\r\n").Replace,
		"CR":                 strings.NewReplacer("\n", "\r").Replace,
		"trailing spaces":    strings.NewReplacer("\n", "  \n").Replace,
		"blank lines":        func(text string) string { return "\n" + text + "\n \n\n" },
		"no last line end":   strings.TrimSpace,
		"backslashes":        backslashes.Replace,
		"upper-case names":   unchanged,
		"DOS end of file":    func(text string) string { return text + "\x1a" },
		"upper-case keyword": strings.NewReplacer("type octile", "TYPE Octile", "\nmap\n", "\nMAP\n", "\nsize", "\nSize").Replace,
	}
	for name, opts := range samples() {
		clean, err := levels.Load("testdata/"+name, opts)
		if err != nil {
			t.Fatal(err)
		}
		for way, rewrite := range ways {
			rename := unchanged
			if way == "upper-case names" {
				rename = strings.ToUpper
			}
			level, err := levels.LoadFS(resaved(t, rename, rewrite), rename(name), opts)
			if err != nil {
				t.Errorf("%s: %v", way, err)
			} else if got, want := strings.ReplaceAll(asText(t, level), "FIELD_", "field_"), asText(t, clean); got != want {
				// A map that a pattern finds is called as its file is.
				t.Errorf("%s with %s:\n%s\nwant\n%s", name, way, got, want)
			}
		}
	}
}

func TestDeclaredCodePage(t *testing.T) {
	text := `<?xml version="1.0" encoding="UTF-8"?>` + tmx(2, 1, csvLayer("Стены", "0,1"))
	opts := levels.Options{Layer: "стены"}
	wantGrid(t, mustLoad(t, opts, "a.tmx", encodedAs(t, charmap.Windows1251, "windows-1251")(text)), ".#")
	_, err := load(opts, "a.tmx", encodedAs(t, charmap.Windows1251, "Shift_JIS")(text))
	wantError(t, err, `"Shift_JIS" is not supported`)
}

// Formats that state their size or close their brackets must notice any missing end.
func TestEveryTruncationIsAnError(t *testing.T) {
	fsys := resaved(t, unchanged, strings.TrimSpace)
	for _, name := range []string{"village.tmx", "village.tmj", "manor/Cellar.ldtkl", "realm/realm.world", "harbour.v1.txt", "swamp.map"} {
		whole := fsys[name].Data
		for length := range whole {
			fsys[name].Data = whole[:length]
			_, err := levels.LoadFS(fsys, name, samples()[name])
			wantError(t, err, name)
		}
	}
}
