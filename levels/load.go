package levels

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
)

var errEmpty = errors.New("the file is empty")

// Load reads a level file of any supported format, and the maps, tilesets,
// templates and level files that it refers to. Errors name the file, the place and the cause.
func Load(path string, opts Options) (*Level, error) {
	return LoadFS(source.Disk{}, filepath.ToSlash(path), opts)
}

// LoadFS is [Load] for a file of fsys, such as an [embed.FS]. It reads nothing outside fsys.
func LoadFS(fsys fs.FS, name string, opts Options) (*Level, error) {
	files := source.New(fsys)
	data, err := files.Read(name)
	if err != nil {
		return nil, inFile(name, err)
	}
	level, err := file{files, name, data}.load(opts)
	return level, inFile(name, err)
}

// Parse is [Load] for a level that is already in memory and refers to no other file.
func Parse(data []byte, opts Options) (*Level, error) {
	files := source.New(nil)
	if err := files.Count(len(data)); err != nil {
		return nil, inFile("", err)
	}
	level, err := file{files: files, data: string(data)}.load(opts)
	return level, inFile("", err)
}

// file is a level file that has been read.
type file struct {
	files *source.Files
	name  string
	data  string
}

func (f file) load(opts Options) (*Level, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	level, err := f.decode(opts)
	if err != nil {
		return nil, err
	}
	if level.Name == "" && f.name != "" {
		level.Name = strings.TrimSuffix(path.Base(f.name), path.Ext(f.name))
	}
	if level.Grid.Bake(); opts.Index {
		if err := level.Grid.BakeIndex(); err != nil {
			level.Warnings = append(level.Warnings, err.Error())
		}
	}
	return level, nil
}

func inFile(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case name == "":
		return printable{fmt.Errorf("levels: %w", err)}
	}
	return printable{fmt.Errorf("levels: %s: %w", name, err)}
}

// printable is an error whose message stays one line of text, whatever a file or a parser put in it.
type printable struct{ error }

func (p printable) Error() string { return source.Printable(p.error.Error()) }

func (p printable) Unwrap() error { return errors.Unwrap(p.error) }
