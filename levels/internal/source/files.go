// Package source reads level files: it finds them, bounds their size, and turns
// them into clean UTF-8, so that no parser has to.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// MaxBytes bounds a level file together with all the files that it refers to.
const MaxBytes = 256 << 20

var errTooLarge = fmt.Errorf("past the limit of %d MiB for a level and the files it refers to", MaxBytes>>20)

// Files reads the files of one level. Names are separated by slashes.
type Files struct {
	Warnings

	fsys  fs.FS
	read  int64
	tiles int
	chunk [8 << 10]byte
}

// New returns a reader of the files in fsys.
func New(fsys fs.FS) *Files { return &Files{fsys: fsys} }

// Disk is the operating system's files. Unlike [os.DirFS] it takes absolute names and "..".
type Disk struct{}

// Open implements [fs.FS].
func (Disk) Open(name string) (fs.File, error) { return os.Open(filepath.FromSlash(name)) }

// Stat implements [fs.StatFS]. It does not wait for a pipe's writer, as Open would.
func (Disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(filepath.FromSlash(name)) }

// Read returns the bytes of a file, as a string so that a text needs no second copy.
// Its errors leave it to the caller to name the file.
func (f *Files) Read(name string) (string, error) {
	name, err := f.locate(name)
	if err != nil {
		return "", err
	}
	file, err := f.fsys.Open(name)
	if err != nil {
		return "", withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	var data strings.Builder
	if info, err := file.Stat(); err == nil {
		if info.IsDir() {
			return "", errors.New("is a folder, not a file")
		}
		if info.Size() > MaxBytes-f.read {
			return "", errTooLarge
		}
		data.Grow(int(max(info.Size(), 0)))
	}
	if _, err := io.CopyBuffer(&data, io.LimitReader(file, MaxBytes-f.read+1), f.chunk[:]); err != nil {
		return "", withoutPath(err)
	}
	return data.String(), f.Count(data.Len())
}

// locate returns a name in the form that the file system takes.
func (f *Files) locate(name string) (string, error) {
	switch f.fsys.(type) {
	case nil:
		return "", errNoFS{}
	case Disk:
		return name, nil
	}
	if name = path.Clean(name); !fs.ValidPath(name) {
		return "", fmt.Errorf("lies outside the file system given to LoadFS: %w", fs.ErrNotExist)
	}
	return name, nil
}

// errNoFS is why no file exists for a level that was given as bytes.
type errNoFS struct{}

func (errNoFS) Error() string { return "there is no file system to read it from: use Load or LoadFS" }
func (errNoFS) Unwrap() error { return fs.ErrNotExist }

// Folder returns the folder of a file. On the disk it is absolute, so that it has a name and a parent.
func (f *Files) Folder(name string) string {
	if _, onDisk := f.fsys.(Disk); onDisk {
		if absolute, err := filepath.Abs(filepath.FromSlash(name)); err == nil {
			name = filepath.ToSlash(absolute)
		}
	}
	return path.Dir(name)
}

// List returns the names of the files in a folder, in order, without the twins in which macOS keeps their attributes.
func (f *Files) List(folder string) ([]string, error) {
	folder, err := f.locate(folder)
	if err != nil {
		return nil, err
	}
	entries, err := fs.ReadDir(f.fsys, folder)
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), "._") {
			names = append(names, entry.Name())
		}
	}
	return names, withoutPath(err)
}

// CountTiles charges a block of tiles against [MaxTiles], before it is decoded.
func (f *Files) CountTiles(width, height int) error {
	if err := CheckSize(width, height); err != nil {
		return err
	}
	if f.tiles += width * height; f.tiles > MaxTiles {
		return fmt.Errorf("past the limit of %d tiles in all layers together", MaxTiles)
	}
	return nil
}

// Count charges bytes that were obtained elsewhere against [MaxBytes].
func (f *Files) Count(bytes int) error {
	if f.read += int64(bytes); f.read > MaxBytes {
		return errTooLarge
	}
	return nil
}

// Resolve returns the name that a reference within the file from stands for.
func Resolve(from, reference string) string {
	reference = strings.ReplaceAll(reference, `\`, "/")
	if path.IsAbs(reference) || filepath.IsAbs(reference) {
		return path.Clean(reference)
	}
	return path.Join(path.Dir(from), reference)
}

// ReadReferenced returns the text of a file that a level refers to. Like the
// systems that most levels are drawn on, it forgives letter case in the name.
func (f *Files) ReadReferenced(name string) (string, error) {
	name, err := f.locate(name)
	if err != nil {
		return "", err
	}
	name = f.respell(name)
	if info, err := fs.Stat(f.fsys, name); err == nil && !info.Mode().IsRegular() {
		return "", errors.New("is not a regular file")
	}
	data, err := f.Read(name)
	if err != nil {
		return "", err
	}
	return Text(data)
}

// respell returns name as the file system spells it, or unchanged if nothing there is like it.
func (f *Files) respell(name string) string {
	const maxName = 4096
	dir := path.Dir(name)
	if _, err := fs.Stat(f.fsys, name); err == nil || dir == name || len(name) > maxName {
		return name
	}
	dir = f.respell(dir)
	entries, _ := fs.ReadDir(f.fsys, dir) // An unreadable folder shows up when the file is opened.
	want := Fold(path.Base(name))
	for _, entry := range entries {
		if Fold(entry.Name()) == want {
			return path.Join(dir, entry.Name())
		}
	}
	return name
}

func withoutPath(err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
