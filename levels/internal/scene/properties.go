package scene

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// fewEntries is the most that are searched one by one. Most objects have so few that a map would double their memory.
const fewEntries = 16

// Properties are custom values by name. A nil *Properties has none.
type Properties struct {
	Defaults *Properties // Of the owner's class: consulted for names that are not set here.
	Parent   *Properties // Consulted last.

	entries []entry
	index   map[string]int // Into entries, once there are many.
}

type entry struct {
	name string
	Value
}

// Value is the value of a property.
type Value struct {
	Text string // Empty for a list.
	// List holds the items of a list, or the names that the number or text of an enum stands for.
	List *List
	// Members makes the entry no value, but the defaults of the properties "name.member".
	Members *Properties
	// Default marks a value that nobody set, but which comes from a class.
	Default bool
}

// List is several values. A nil *List has none.
type List struct {
	Items []string
	Cells []nav.Vec // Those of the items that are LDtk points, in tiles of their layer.

	keys map[string]bool // Of the items, once there are many.
}

// Append adds an item.
func (l *List) Append(item string) {
	if l.Items = append(l.Items, item); len(l.Items) <= fewEntries {
		return
	}
	fresh := l.Items[len(l.Items)-1:]
	if l.keys == nil {
		l.keys, fresh = map[string]bool{}, l.Items
	}
	for _, item := range fresh {
		l.keys[keyOf(item)] = true
	}
}

// keyOf returns the form in which values are compared: as numbers, or else as names.
func keyOf(text string) string {
	if len(text) > MaxName {
		return text // Every object may inherit this one long text, so it is not worth folding or parsing.
	}
	if number, ok := Number(text); ok && math.Abs(number) < 1<<53 {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return source.Fold(text)
}

// Number returns the number that a property's text spells.
func Number(text string) (float64, bool) {
	if len(text) > MaxName {
		return 0, false
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return number, err == nil
}

// Is reports whether the value, or an item of it, equals a text that is not empty.
func (v Value) Is(text string) bool {
	switch key := keyOf(text); {
	case keyOf(v.Text) == key:
		return true
	case v.List == nil:
		return false
	case v.List.keys != nil:
		return v.List.keys[key]
	default:
		return slices.ContainsFunc(v.List.Items, func(item string) bool { return keyOf(item) == key })
	}
}

// True reports whether the value is anything but false, 0, an empty text or an empty list.
func (v Value) True() bool {
	if v.Text == "" {
		return len(v.Items()) > 0
	}
	key := keyOf(v.Text)
	return key != "false" && key != "0" && key != "-0"
}

// Items returns the items of a list, or else the text, unless that is empty. The caller must not change them.
func (v Value) Items() []string {
	switch {
	case v.List != nil:
		return v.List.Items
	case v.Text == "":
		return nil
	}
	return []string{v.Text}
}

// Set sets a value.
func (p *Properties) Set(name string, value Value) {
	name = source.Fold(name)
	if known := p.own(name); known != nil {
		*known = value
		return
	}
	if p.entries = append(p.entries, entry{name, value}); len(p.entries) <= fewEntries {
		return
	}
	if p.index == nil {
		p.index = map[string]int{}
	}
	for i := len(p.index); i < len(p.entries); i++ {
		p.index[p.entries[i].name] = i
	}
}

// List returns the list of this name, to append to. It replaces any other value.
func (p *Properties) List(name string) *List {
	if known := p.own(source.Fold(name)); known != nil && known.List != nil && known.Text == "" {
		return known.List
	}
	list := &List{}
	p.Set(name, Value{List: list})
	return list
}

func (p *Properties) own(folded string) *Value {
	if i, ok := p.index[folded]; ok {
		return &p.entries[i].Value
	}
	for i := 0; p.index == nil && i < len(p.entries); i++ {
		if p.entries[i].name == folded {
			return &p.entries[i].Value
		}
	}
	return nil
}

// Get returns the value for a name that has been through [source.Fold].
func (p *Properties) Get(folded string) (Value, bool) {
	for ; p != nil; p = p.Parent {
		if value := p.own(folded); value != nil && value.Members == nil {
			return *value, true
		}
		if value, ok := p.inherited(folded); ok {
			value.Default = true
			return value, true
		}
	}
	return Value{}, false
}

// inherited returns a default: of a member of a property's class, or of the owner's class.
func (p *Properties) inherited(folded string) (Value, bool) {
	for i := range len(folded) {
		if folded[i] != '.' {
			continue
		}
		if holder := p.own(folded[:i]); holder != nil {
			if value, ok := holder.Members.Get(folded[i+1:]); ok {
				return value, true
			}
		}
	}
	return p.Defaults.Get(folded)
}

// FirstCells returns the first value that is a list of LDtk points.
func (p *Properties) FirstCells() []nav.Vec {
	for i := 0; p != nil && i < len(p.entries); i++ {
		if value := p.entries[i]; value.Text == "" && value.List != nil && len(value.List.Cells) > 0 {
			return value.List.Cells
		}
	}
	return nil
}
