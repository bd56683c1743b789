package levels

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

// chooseRules gives each map its rules. If the caller names no walls, it returns the layers that are taken for them.
func (b *builder) chooseRules() (guessed []string, err error) {
	named := b.opts.namedRules()
	for _, m := range b.maps {
		m.rules = named
	}
	if !slices.ContainsFunc(named, Rule.blocks) {
		guessed = b.guessWalls()
	}
	if len(named) == 0 && len(guessed) == 0 {
		return nil, b.noLayer("")
	}
	for _, rule := range named {
		if rule.Layer != "" && !slices.ContainsFunc(b.maps, func(m *editorMap) bool { return rule.seesAny(m.Scene) }) {
			return nil, b.noLayer(rule.Layer)
		}
	}
	for _, m := range b.maps {
		if b.world && !slices.ContainsFunc(m.rules, func(r Rule) bool { return r.blocks() && r.seesAny(m.Scene) }) {
			b.Warn("map %s has no layer of walls, so all of it is open", source.Quote(m.Name))
		}
	}
	return guessed, nil
}

// namedRules returns the rules, after the one that Layer is short for.
func (o Options) namedRules() []Rule {
	if o.Layer == "" {
		return o.Rules
	}
	return append([]Rule{{Layer: o.Layer}}, o.Rules...)
}

// A name's letters alone are held against these. A word that is not listed may turn the meaning round, as in "no collision".
var (
	collisionWord = regexp.MustCompile(`colli(sion|der)`)
	collisionName = regexp.MustCompile(`^(tile|object|map)?colli(sion|der)s?(layer|map|mask|grid|tiles?|objects?|shapes?|box(es)?|areas?)?$`)
)

func lettersOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// collisionRules returns rules for a map's layers of that name or, if it has none, of names such as "Collision Layer 1".
func collisionRules(s *scene.Scene) []Rule {
	if rules := rulesNamed(s, "collision", "collider"); len(rules) > 0 {
		return rules
	}
	var names nameSet
	for _, layer := range s.Layers {
		for name := range strings.SplitSeq(layer.Path, "/") {
			if collisionName.MatchString(lettersOf(name)) {
				names.add(name)
			}
		}
	}
	const most = 16 // Each rule is held against each layer.
	var rules []Rule
	for _, name := range names.names[:min(len(names.names), most)] {
		rules = append(rules, Rule{Layer: name})
	}
	return rules
}

// wallRules come second: a collision layer is drawn for the game alone, but a layer called walls is often art.
func wallRules(s *scene.Scene) []Rule { return rulesNamed(s, "wall", "obstacle", "solid") }

func rulesNamed(s *scene.Scene, words ...string) []Rule {
	var rules []Rule
	for _, word := range words {
		for _, rule := range []Rule{{Layer: word}, {Layer: word + "s"}} {
			if rule.seesAny(s) {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

// guessWalls puts a rule for each evident layer before the rules of each map, and returns the names of those layers.
func (b *builder) guessWalls() []string {
	// Collision layers that are empty in all maps are a leftover, and not a way to say that nothing blocks.
	inUse := slices.ContainsFunc(b.maps, func(m *editorMap) bool {
		return slices.ContainsFunc(layersSeen(m.Scene, collisionRules(m.Scene)), hasItems)
	})
	var taken, passed, doubtful nameSet
	for _, m := range b.maps {
		rules, others := collisionRules(m.Scene), wallRules(m.Scene)
		if len(rules) == 0 || !inUse && len(others) > 0 {
			rules, others = others, rules
		}
		m.rules = append(rules, m.rules...)
		walls := layersSeen(m.Scene, rules)
		for _, layer := range walls {
			taken.add(layer.Path)
		}
		art := layersSeen(m.Scene, others)
		for _, layer := range m.Layers {
			switch {
			case slices.Contains(walls, layer):
			case slices.Contains(art, layer):
				passed.add(layer.Path)
			case !layer.Decoration && collisionWord.MatchString(lettersOf(layer.Path)) && hasItems(layer):
				doubtful.add(layer.Path)
			}
		}
	}
	if len(taken.names) > 0 {
		b.Warn("no layer or rule names the walls, so they are guessed to be %s", source.List(taken.names))
	}
	if len(passed.names) > 0 && inUse {
		b.Warn("taken for art, since there is a collision layer: %s", source.List(passed.names))
	} else if len(passed.names) > 0 {
		b.Warn("passed over, since nothing is on it: %s", source.List(passed.names))
	}
	if len(doubtful.names) > 0 {
		b.Warn("not taken for walls, though its name speaks of collisions: %s", source.List(doubtful.names))
	}
	return taken.names
}

func layersSeen(s *scene.Scene, rules []Rule) []*scene.Layer {
	var seen []*scene.Layer
	for _, layer := range s.Layers {
		if slices.ContainsFunc(rules, func(r Rule) bool { return r.sees(layer) }) {
			seen = append(seen, layer)
		}
	}
	return seen
}

func hasItems(layer *scene.Layer) bool {
	for range layer.Values() {
		return true
	}
	return len(layer.Objects) > 0
}

func (b *builder) noLayer(name string) *ChoiceError {
	var all nameSet
	for _, m := range b.maps {
		for _, layer := range m.Layers {
			all.add(layer.Path)
		}
	}
	return &ChoiceError{What: "layer", Name: name, Choices: all.names}
}

// nameSet keeps names once each, in the order in which they came.
type nameSet struct {
	names []string
	known map[string]bool
}

func (s *nameSet) add(name string) {
	if s.known == nil {
		s.known = map[string]bool{}
	}
	if !s.known[name] {
		s.names, s.known[name] = append(s.names, name), true
	}
}
