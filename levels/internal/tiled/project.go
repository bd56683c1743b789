package tiled

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/scene"
	"github.com/archenav/arche-nav/levels/internal/source"
)

const (
	// maxAscent is how many folders, from the map's upwards, are searched for a project.
	maxAscent = 8
	// maxFlags is the most values that an enum of flags has in the editor.
	maxFlags = 32
)

// project holds the custom types of a Tiled project. A map does not name its project, so
// one is sought when the first class or enum is met.
type project struct {
	library *Library
	near    string // The map or world.
	sought  bool
	guessed string // The file that was found, until a warning has told of its use.
	types   map[string][]*customType
}

// customType is a class or an enum.
type customType struct {
	uses        []string // What may have the class; nil for anything.
	members     *scene.Properties
	memberTypes map[string]string
	values      []string
	flags       bool
}

// find returns the type of this name that is for a use such as "tile", or for any if that is "".
func (p *project) find(name, use string) *customType {
	if name == "" {
		return nil
	}
	if !p.sought {
		p.sought = true
		p.seek()
	}
	for _, t := range p.types[name] {
		if use != "" && t.uses != nil && !slices.Contains(t.uses, use) {
			continue
		}
		if p.guessed != "" {
			p.library.files.Warn("classes are taken from the nearest Tiled project, %s", source.QuotePath(p.guessed))
			p.guessed = ""
		}
		return t
	}
	return nil
}

func (p *project) seek() {
	files := p.library.files
	folder := files.Folder(p.near)
	for range maxAscent {
		names, _ := files.List(folder) // A folder that cannot be listed has no project to offer.
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(path.Ext(name), ".tiled-project") }); i >= 0 {
			if err := p.read(path.Join(folder, names[i])); err != nil {
				p.types = nil
				files.Warn("%v; the defaults of its classes are not seen", err)
			}
			p.guessed = names[i]
			return
		}
		folder = path.Dir(folder)
	}
}

func (p *project) read(name string) error {
	file, err := p.decode(name)
	if err == nil {
		err = p.define(file)
	}
	if err == nil && file.ObjectTypesFile != "" && !slices.ContainsFunc(file.Types, typeFile.isClass) {
		name = source.Resolve(name, file.ObjectTypesFile)
		if file, err = p.decode(name); err == nil {
			err = p.define(file)
		}
	}
	if err != nil {
		return fmt.Errorf("project %s: %w", source.QuotePath(name), err)
	}
	return nil
}

func (p *project) decode(name string) (*projectFile, error) {
	text, err := p.library.files.ReadReferenced(name)
	if err != nil {
		return nil, err
	}
	return source.Decode[projectFile](text, p.library.limits)
}

func (t typeFile) isClass() bool { return source.Fold(t.Type) == "class" }

// define declares all types before it reads any default, since members may be of types that come later.
func (p *project) define(file *projectFile) error {
	declared := make([]*customType, len(file.Types))
	for i, from := range file.Types {
		t := &customType{uses: from.UseAs, values: from.Values, flags: from.Flags}
		if !from.isClass() && source.Fold(from.Type) != "enum" && from.Type != "" {
			return fmt.Errorf("type %s is %s, neither a class nor an enum", source.Quote(from.Name), source.Quote(from.Type))
		}
		if from.isClass() {
			t.members, t.memberTypes = &scene.Properties{}, map[string]string{}
			for _, member := range from.Members {
				t.memberTypes[member.Name] = member.CustomType
			}
		}
		if err := cmp.Or(scene.CheckNames(from.Values...), p.declare(from.Name, t)); err != nil {
			return err
		}
		declared[i] = t
	}
	for i, from := range file.Types {
		if !from.isClass() {
			continue
		}
		if err := (slot{project: p, set: declared[i].members}).jsonList(from.Members); err != nil {
			return fmt.Errorf("class %s: %w", source.Quote(from.Name), err)
		}
	}
	for _, from := range file.ObjectTypes {
		t := &customType{uses: []string{"object", "tile"}, members: &scene.Properties{}}
		for _, member := range from.Members {
			t.members.Set(member.Name, scene.Value{Text: member.Default})
		}
		if err := p.declare(from.Name, t); err != nil {
			return err
		}
	}
	return nil
}

// declare adds a type. Several may share a name if they are for different uses, of which there are few.
func (p *project) declare(name string, t *customType) error {
	const most = 16
	if len(p.types[name]) == most || len(t.uses) > most {
		return fmt.Errorf("type %s is past the limit of %d uses", source.Quote(name), most)
	}
	if p.types == nil {
		p.types = map[string][]*customType{}
	}
	p.types[name] = append(p.types[name], t)
	return nil
}

// defaults returns the members of a class, or nil.
func (p *project) defaults(class, use string) *scene.Properties {
	if t := p.find(class, use); t != nil {
		return t.members
	}
	return nil
}

// memberType returns the name of a member's class or enum, which JSON maps leave out.
func (p *project) memberType(class, member string) string {
	if t := p.find(class, ""); t != nil {
		return t.memberTypes[member]
	}
	return ""
}

// enumNames returns the names that the editor shows for a value of an enum, or nil if that is the text itself.
func (p *project) enumNames(enum, text string) *scene.List {
	if enum == "" {
		return nil
	}
	t := cmp.Or(p.find(enum, ""), &customType{flags: true}) // Without the project, only flags have commas.
	number, err := strconv.ParseInt(text, 10, 64)
	var names []string
	switch {
	case err != nil || len(t.values) == 0 || slices.Contains(t.values[:min(len(t.values), maxFlags)], text):
		if t.flags && strings.Contains(text, ",") {
			names = strings.SplitN(text, ",", maxFlags)
		}
	case t.flags:
		for bit, name := range t.values[:min(len(t.values), maxFlags)] {
			if number>>bit&1 == 1 {
				names = append(names, name)
			}
		}
	case number >= 0 && number < int64(len(t.values)):
		names = t.values[number : number+1]
	}
	if names == nil {
		return nil
	}
	list := &scene.List{}
	for _, name := range names {
		list.Append(name)
	}
	return list
}
