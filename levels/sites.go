package levels

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

// chooseSites returns the maps that the options ask for, and whether that is one map and not a world.
func (b *builder) chooseSites(all []scene.Site, whole bool) (sites []scene.Site, single bool, err error) {
	opts := b.opts
	sites, whole = all, whole || opts.SideBySide || len(opts.Maps) > 0
	if opts.Level != "" {
		named := where(all, func(s scene.Site) bool { return sameName(s.Name, opts.Level) })
		if len(named) == 0 || all[0].World != "" {
			named = where(all, func(s scene.Site) bool { return answers(s, opts.Level, sameName) })
		}
		switch sites = where(all, func(s scene.Site) bool { return sameName(s.World, opts.Level) }); {
		case len(named) == 1:
			return named, true, nil
		case len(named) > 1:
			return nil, false, noLevel(named, "")
		case len(sites) == 0:
			return nil, false, noLevel(all, opts.Level)
		}
	} else if !whole {
		if len(all) > 1 {
			return nil, false, fmt.Errorf("%w; Options.InWorld loads all as one", noLevel(all, ""))
		}
		return all, true, nil
	}
	if sites, err = pickMaps(sites, opts.Maps); err != nil {
		return nil, false, err
	}
	var worlds nameSet
	for _, site := range sites {
		worlds.add(site.World)
	}
	if len(worlds.names) > 1 && !opts.SideBySide {
		return nil, false, severalWorlds{noLevel(sites, ""), worlds.names}
	}
	return sites, false, nil
}

// severalWorlds is the choice of a level, when it is a world that has to be named.
type severalWorlds struct {
	choice *ChoiceError
	worlds []string
}

func (e severalWorlds) Error() string {
	return fmt.Sprintf("the project has several worlds, %s: name one as the level, or load all side by side", source.List(e.worlds))
}

func (e severalWorlds) Unwrap() error { return e.choice }

// pickMaps applies [Options].Maps.
func pickMaps(all []scene.Site, patterns []string) ([]scene.Site, error) {
	if len(patterns) == 0 {
		return all, nil
	}
	matches := func(name, pattern string) bool {
		matched, _ := path.Match(source.Fold(pattern), source.Fold(name)) // A malformed pattern may still be a name.
		return matched || sameName(name, pattern)
	}
	picked := slices.Repeat([]bool{strings.HasPrefix(patterns[0], "!")}, len(all))
	for _, pattern := range patterns {
		pattern, excludes := strings.CutPrefix(pattern, "!")
		found := false
		for i, site := range all {
			if answers(site, pattern, matches) {
				picked[i], found = !excludes, true
			}
		}
		if !found || pattern == "" {
			return nil, fmt.Errorf("no map is called %s; the maps are: %s", source.Quote(pattern), source.List(noLevel(all, "").Choices))
		}
	}
	var sites []scene.Site
	for i, site := range all {
		if picked[i] {
			sites = append(sites, site)
		}
	}
	if len(sites) == 0 {
		return nil, fmt.Errorf("%s leaves no map", source.List(patterns))
	}
	return sites, nil
}

func answers(site scene.Site, name string, matches func(own, name string) bool) bool {
	return matches(site.Name, name) || slices.ContainsFunc(site.Aliases, func(own string) bool { return own != "" && matches(own, name) })
}

func where(all []scene.Site, keep func(scene.Site) bool) []scene.Site {
	return slices.DeleteFunc(slices.Clone(all), func(s scene.Site) bool { return !keep(s) })
}

func noLevel(sites []scene.Site, name string) *ChoiceError {
	err := &ChoiceError{What: "level", Name: name}
	for _, site := range sites {
		err.Choices = append(err.Choices, site.Name)
	}
	return err
}
