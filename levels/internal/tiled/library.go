package tiled

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
)

// maxChain bounds how many files in a row may each refer to the next.
const maxChain = 16

// library loads the tilesets and templates that a map refers to, each once.
type library struct {
	files     *source.Files
	tilesets  map[string]*tileset
	templates map[string]*object
	chain     []string // The files being read.
}

func newLibrary(files *source.Files) library {
	return library{files: files, tilesets: map[string]*tileset{}, templates: map[string]*object{}}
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

func (l *library) scopeOf(name string, files []tilesetFile) (scope, error) {
	s := scope{name: name}
	for i := range files {
		set, err := l.tileset(name, &files[i])
		if err != nil {
			return scope{}, err
		}
		s.tilesets = append(s.tilesets, numberedTileset{set, cmp.Or(files[i].FirstGID, 1)})
	}
	slices.SortStableFunc(s.tilesets, func(a, b numberedTileset) int { return cmp.Compare(a.firstGID, b.firstGID) })
	return s, nil
}

// tileset returns a tileset that is embedded in, or named by, the file called from.
func (l *library) tileset(from string, file *tilesetFile) (*tileset, error) {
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
	return follow(l, l.tilesets, "tileset", source.Resolve(from, file.Source), func(name, text string) (*tileset, error) {
		file, err := source.Decode[tilesetFile](text, limits())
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

func (l *library) template(from, reference string) (*object, error) {
	return follow(l, l.templates, "template", source.Resolve(from, reference), func(name, text string) (*object, error) {
		file, err := source.Decode[templateFile](text, limits())
		if err = cmp.Or(expect("template", file.kind()), err); err != nil {
			return nil, err
		}
		if file.Object == nil {
			return nil, errors.New("the template holds no object")
		}
		var tilesets []tilesetFile
		if file.Tileset != nil {
			tilesets = append(tilesets, *file.Tileset)
		}
		within, err := l.scopeOf(name, tilesets)
		if err != nil {
			return nil, err
		}
		return l.readObject(within, file.Object)
	})
}

// follow returns what read makes of the file called name, from the cache if it can.
func follow[T any](l *library, cache map[string]*T, what, name string, read func(name, text string) (*T, error)) (*T, error) {
	if known, ok := cache[name]; ok {
		return known, nil
	}
	if slices.Contains(l.chain, name) {
		return nil, fmt.Errorf("%s %s: the files refer to each other in a cycle", what, name)
	}
	if len(l.chain) == maxChain {
		return nil, fmt.Errorf("%s %s: past the limit of %d references in a chain", what, name, maxChain)
	}
	l.chain = append(l.chain, name)
	defer func() { l.chain = l.chain[:len(l.chain)-1] }()

	var result *T
	text, err := l.files.ReadReferenced(name)
	if err == nil {
		result, err = read(name, text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", what, name, err)
	}
	cache[name] = result
	return result, nil
}
