package tiled

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// maxPatterns bounds the patterns of a world, each of which is held against every file in its folder.
const maxPatterns = 64

// worldReader is the state of listing the maps of a world.
type worldReader struct {
	*Library
	name  string
	sites []scene.Site
	names map[string]int  // How often each name has been given, after [source.Fold].
	known map[string]bool // The files of the maps so far, likewise.
}

// World lists the maps of the world in text, which came from the file called name.
func (l *Library) World(name, text string) ([]scene.Site, error) {
	file, err := source.Decode[worldFile](text, l.limits)
	if err = cmp.Or(expect("world", file.Type), err); err != nil {
		return nil, err
	}
	r := &worldReader{Library: l, name: name, names: map[string]int{}, known: map[string]bool{}}
	for i, m := range file.Maps {
		if m.File == "" {
			return nil, fmt.Errorf("map %d has no fileName", i+1)
		}
		if err := r.add(m.File, vec(m.X, m.Y), vec(m.Width, m.Height)); err != nil {
			return nil, err
		}
	}
	if err := r.addPatterns(file.Patterns); err != nil {
		return nil, err
	}
	if len(r.sites) == 0 {
		return nil, errors.New("the world has no maps: it lists none, and no pattern matches a file in its folder")
	}
	return r.sites, nil
}

func vec(x, y int32) nav.Vec { return nav.Vec{X: float64(x), Y: float64(y)} }

// add adds a map, called after its file. A file that stands in several places is numbered from the second on.
func (r *worldReader) add(reference string, corner, size nav.Vec) error {
	relative, file := source.Resolve("", reference), source.Resolve(r.name, reference)
	stem := strings.TrimSuffix(relative, path.Ext(relative))
	name, key := stem, source.Fold(stem)
	if r.names[key]++; r.names[key] > 1 {
		name = fmt.Sprintf("%s#%d", stem, r.names[key])
	}
	r.known[source.Fold(file)] = true
	r.sites = append(r.sites, scene.Site{
		Name: name, Aliases: []string{relative, path.Base(relative), path.Base(stem)}, Corner: corner, Size: size,
		Read: func() (*scene.Scene, error) { return r.readMap(name, file) },
	})
	return scene.CheckNames(reference)
}

func (l *Library) readMap(name, file string) (s *scene.Scene, err error) {
	text, err := l.files.ReadReferenced(file)
	if err == nil {
		s, err = l.Read(file, text)
	}
	if err != nil {
		return nil, fmt.Errorf("map %s: %w", source.QuotePath(file), err)
	}
	s.Name = name
	return s, nil
}

func (r *worldReader) addPatterns(patterns []patternFile) error {
	if len(patterns) == 0 {
		return nil
	}
	if len(patterns) > maxPatterns {
		return fmt.Errorf("past the limit of %d patterns", maxPatterns)
	}
	files, err := r.files.List(path.Dir(r.name))
	if err != nil {
		return fmt.Errorf("the world's folder: %w", err)
	}
	files = slices.DeleteFunc(files, func(name string) bool { return strings.HasPrefix(name, ".") }) // The editor skips hidden files.
	for _, pattern := range patterns {
		if err := r.addPattern(pattern, files); err != nil {
			return fmt.Errorf("pattern %s: %w", source.Quote(pattern.Regexp), err)
		}
	}
	return nil
}

// addPattern adds the maps whose names hold their column and row.
func (r *worldReader) addPattern(pattern patternFile, files []string) error {
	if err := scene.CheckNames(pattern.Regexp); err != nil {
		return err
	}
	expression, err := regexp.Compile("(?i)" + pattern.Regexp)
	if err != nil {
		return err
	}
	one := int32(1)
	step := vec(*cmp.Or(pattern.MultiplierX, &one), *cmp.Or(pattern.MultiplierY, &one))
	if expression.NumSubexp() != 2 || step.X == 0 || step.Y == 0 {
		return errors.New("it needs two groups, for x and y, and multipliers that are not 0")
	}
	size := nav.Vec{X: cmp.Or(float64(pattern.Width), math.Abs(step.X)), Y: cmp.Or(float64(pattern.Height), math.Abs(step.Y))}
	matched := false
	for _, file := range files {
		groups := expression.FindStringSubmatch(file)
		if matched = matched || groups != nil; groups == nil || r.known[source.Fold(source.Resolve(r.name, file))] {
			continue
		}
		x, errX := strconv.ParseInt(groups[1], 10, 32)
		y, errY := strconv.ParseInt(groups[2], 10, 32)
		switch {
		case !slices.Contains([]string{".tmx", ".tmj", ".json", ".xml"}, strings.ToLower(path.Ext(file))):
			r.files.Warn("%s matches a pattern, but is skipped: its name is not that of a map", source.QuotePath(file))
		case errX != nil || errY != nil:
			return fmt.Errorf("in %s it finds %s and %s, which are not whole numbers", source.QuotePath(file), source.Quote(groups[1]), source.Quote(groups[2]))
		default:
			corner := nav.Vec{X: float64(x) * step.X, Y: float64(y) * step.Y}.Add(vec(pattern.OffsetX, pattern.OffsetY))
			if err := r.add(file, corner, size); err != nil {
				return err
			}
		}
	}
	if !matched {
		r.files.Warn("the pattern %s matches no file in the world's folder", source.Quote(pattern.Regexp))
	}
	return nil
}
