package tiled

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

// maxChain bounds how many files in a row may each refer to the next.
const maxChain = 16

// Library reads maps, and loads the tilesets, templates and project that they refer to, each once.
type Library struct {
	files     *source.Files
	limits    *source.Limits
	project   *project
	tilesets  map[string]*tileset
	templates map[string]*object
	chain     []string // The files being read.
	unpacker
}

// Open returns a library for the map or world called name. Its classes are those of the
// given project file or, if that is "", of the nearest one. It must be closed.
func Open(files *source.Files, name, projectFile string) (*Library, error) {
	l := &Library{files: files, tilesets: map[string]*tileset{}, templates: map[string]*object{}, limits: &source.Limits{
		Elements: 1 << 20, NumberLists: []string{"data"}, ObjectLists: []string{"objects"}, CustomValue: "value",
		Integers: []string{
			"width", "height", "tilewidth", "tileheight", "hexsidelength", "x", "y", "id", "gid", "firstgid",
			"multiplierX", "multiplierY", "offsetX", "offsetY", "mapWidth", "mapHeight",
		},
	}}
	if l.project = (&project{library: l, near: name}); projectFile == "" {
		return l, nil
	}
	l.project.sought = true
	return l, l.project.read(source.Resolve(name, projectFile))
}

// scope is what references mean within one file.
type scope struct {
	name     string
	tilesets []numberedTileset // By first GID.
}

type numberedTileset struct {
	*tileset
	firstGID uint32
}

func (l *Library) scopeOf(name string, files []*tilesetFile) (scope, error) {
	s := scope{name: name}
	for file := range drain(files) {
		set, err := l.tileset(name, file)
		if err != nil {
			return scope{}, err
		}
		s.tilesets = append(s.tilesets, numberedTileset{set, cmp.Or(file.FirstGID, 1)})
	}
	slices.SortStableFunc(s.tilesets, func(a, b numberedTileset) int { return cmp.Compare(a.firstGID, b.firstGID) })
	return s, nil
}

// tileset returns a tileset that is embedded in, or named by, the file called from.
func (l *Library) tileset(from string, file *tilesetFile) (*tileset, error) {
	switch {
	case file.Source == "":
		set, err := l.readTileset(from, file)
		if err != nil {
			return nil, fmt.Errorf("tileset %s: %w", source.Quote(file.Name), err)
		}
		return set, nil
	case strings.HasPrefix(file.Source, ":/"):
		return &tileset{}, nil // One of those that are built into the editor, for automapping.
	}
	absent := func(err error) *tileset {
		return &tileset{missing: &scene.Missing{Err: err, Hides: scene.FactNames | scene.FactTileset | scene.FactProperties | scene.FactShapes}}
	}
	return follow(l, l.tilesets, "tileset", source.Resolve(from, file.Source), absent, func(name, text string) (*tileset, error) {
		file, err := source.Decode[tilesetFile](text, l.limits)
		if err = cmp.Or(expect("tileset", file.kind()), err); err != nil {
			return nil, err
		}
		if file.Source != "" {
			return l.tileset(name, file)
		}
		if file.kind() == "" && file.TileWidth == 0 {
			return nil, errors.New("this JSON is not a Tiled tileset")
		}
		return l.readTileset(name, file)
	})
}

func (l *Library) template(from, reference string) (*object, error) {
	absent := func(err error) *object { return &object{missing: &scene.Missing{Err: err, Hides: scene.FactOutline}} }
	return follow(l, l.templates, "template", source.Resolve(from, reference), absent, func(name, text string) (*object, error) {
		file, err := source.Decode[templateFile](text, l.limits)
		if err = cmp.Or(expect("template", file.kind()), err); err != nil {
			return nil, err
		}
		if file.Object == nil {
			return nil, errors.New("the template holds no object")
		}
		within, err := l.scopeOf(name, []*tilesetFile{file.Tileset})
		if err != nil {
			return nil, err
		}
		return l.readObject(within, file.Object)
	})
}

// follow returns what read makes of the file called name, from the cache if it can.
// For a file that does not exist it returns what absent makes: the editor opens such maps, and the rules may not need it.
func follow[T any](l *Library, cache map[string]*T, what, name string, absent func(error) *T, read func(name, text string) (*T, error)) (*T, error) {
	if known, ok := cache[name]; ok {
		return known, nil
	}
	if slices.Contains(l.chain, name) {
		return nil, fmt.Errorf("%s %s: the files refer to each other in a cycle", what, source.QuotePath(name))
	}
	if len(l.chain) == maxChain {
		return nil, fmt.Errorf("%s %s: past the limit of %d references in a chain", what, source.QuotePath(name), maxChain)
	}
	l.chain = append(l.chain, name)
	defer func() { l.chain = l.chain[:len(l.chain)-1] }()

	var result *T
	text, err := l.files.ReadReferenced(name)
	switch {
	case err == nil:
		result, err = read(name, text)
	case errors.Is(err, fs.ErrNotExist):
		result, err = absent(l.files.Skip(fmt.Errorf("%s %s: %w", what, source.QuotePath(name), err))), nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", what, source.QuotePath(name), err)
	}
	cache[name] = result
	return result, nil
}
