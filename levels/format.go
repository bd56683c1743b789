package levels

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// How a saved grid starts, from MarshalBinary and from MarshalText.
const (
	savedSignature     = "ANAVGRID"
	savedTextSignature = "QU5BVkdSSU"
)

// format is a kind of level file, in the words of an error message.
type format string

const (
	formatTiled    format = "a Tiled map"
	formatWorld    format = "a Tiled world"
	formatLDtk     format = "an LDtk project"
	formatPNG      format = "a PNG image"
	formatCSV      format = "a CSV file"
	formatSaved    format = "a saved grid"
	formatText     format = "a text level"
	formatMovingAI format = "a Moving AI map"
	formatRows     format = "plain text"
)

var (
	markupStart   = regexp.MustCompile(`^(<\?xml|<!--|<!doctype|<[a-z]+(\s+[\w:]+\s*=|\s*/?>)|\{\s*["}]|\[\s*[{\["\d\]])`)
	movingAIStart = regexp.MustCompile(`^(type|height|width)[ \t]+\w`)
	scenarioStart = regexp.MustCompile(`^version[ \t]+\d`)
	csvStart      = regexp.MustCompile(`^(sep=|"?-?\d+"?( *[,;\t]| +-?\d))`)
	worldKey      = regexp.MustCompile(`"(maps|patterns)"\s*:\s*\[|"type"\s*:\s*"world"`)
	editorKey     = regexp.MustCompile(`"(tilewidth|jsonVersion|layerInstances|__header__)"\s*:`)
)

// decode picks the format by content. The extension only settles what the content leaves open.
func (f file) decode(opts Options) (*Level, error) {
	extension := strings.ToLower(path.Ext(f.name))
	found, text, err := identify(f.data, extension)
	if err != nil {
		return nil, err
	}
	if promised := promisedBy(extension); promised != nil && !slices.Contains(promised, found) {
		return nil, fmt.Errorf("the name promises %s, but the file starts with %s, like %s", promised[0], f.start(text), found)
	}
	if found == formatTiled || found == formatWorld || found == formatLDtk {
		return f.readEditor(found, text, opts)
	}
	if len(opts.Rules) > 0 || opts.Subdivide > 1 {
		return nil, fmt.Errorf("rules and subdivision are for Tiled and LDtk levels, but this is %s: use a legend", found)
	}
	switch found {
	case formatPNG:
		return readPNG(f.data, opts)
	case formatCSV:
		return readCSV(text, opts)
	case formatSaved:
		return readSaved(f.data, text, opts)
	case formatText:
		return readText(text, opts)
	case formatMovingAI:
		return readMovingAI(text, opts)
	default:
		return readBareText(text, opts)
	}
}

// start quotes the beginning of the file.
func (f file) start(text string) string {
	if text == "" {
		text = f.data[:min(len(f.data), 8)]
	}
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return source.Quote(line)
}

// promisedBy returns the formats that a file with this extension may have, or nil for any.
func promisedBy(extension string) []format {
	switch extension {
	case ".tmx", ".tmj", ".xml":
		return []format{formatTiled}
	case ".world":
		return []format{formatWorld}
	case ".ldtk", ".ldtkl":
		return []format{formatLDtk}
	case ".json":
		return []format{formatTiled, formatWorld, formatLDtk, formatSaved}
	case ".png":
		return []format{formatPNG}
	case ".csv", ".tsv":
		return []format{formatCSV}
	}
	return nil
}

// identify returns the format of a file and, unless it is binary, its text.
func identify(data, extension string) (format, string, error) {
	switch {
	case strings.HasPrefix(data, pngSignature):
		return formatPNG, "", nil
	case strings.HasPrefix(data, savedSignature):
		return formatSaved, "", nil
	}
	text, err := source.Text(data)
	if errors.Is(err, source.ErrBinary) {
		return "", "", fmt.Errorf("the file is neither text, a PNG image nor a saved grid: it starts with %q and has a zero at byte %d",
			data[:min(len(data), 8)], strings.IndexByte(data, 0))
	}
	if err != nil {
		return "", "", err
	}
	found, err := identifyText(strings.TrimSpace(text), extension)
	return found, text, err
}

func identifyText(text, extension string) (format, error) {
	start := strings.ToLower(text[:min(len(text), 256)])
	switch {
	case text == "":
		return "", errEmpty
	case markupStart.MatchString(start):
		return identifyMarkup(text, extension), nil
	case strings.HasPrefix(start, "arche-nav"), strings.HasPrefix(start, "//") && strings.Contains(text, textSignature):
		return formatText, nil
	case movingAIStart.MatchString(start):
		return formatMovingAI, nil
	case scenarioStart.MatchString(start):
		return "", errors.New("line 1: this is a scenario file, not a level")
	case strings.HasPrefix(strings.TrimPrefix(text, `"`), savedTextSignature):
		return formatSaved, nil
	case extension == ".csv", extension == ".tsv", csvStart.MatchString(start):
		return formatCSV, nil
	}
	return formatRows, nil
}

func identifyMarkup(text, extension string) format {
	if source.IsXML(text) {
		return formatTiled
	}
	key := editorKey.FindStringSubmatch(text)
	if key != nil && key[1] != "tilewidth" || key == nil && strings.HasPrefix(extension, ".ldtk") {
		return formatLDtk
	}
	if key == nil && (extension == ".world" || worldKey.MatchString(text)) {
		return formatWorld
	}
	return formatTiled
}

// readSaved reads a grid from its MarshalBinary form or, if there is text, its MarshalText form.
func readSaved(data, text string, opts Options) (*Level, error) {
	if len(opts.Legend) > 0 {
		return nil, errors.New("a legend does not apply to a saved grid")
	}
	grid, load := new(nav.Grid), (*nav.Grid).UnmarshalBinary
	if text != "" {
		data, load = strings.Trim(text, "\" \t\n"), (*nav.Grid).UnmarshalText
	}
	if err := load(grid, []byte(data)); err != nil {
		return nil, err
	}
	return &Level{Grid: grid}, source.CheckSize(grid.Width(), grid.Height())
}
