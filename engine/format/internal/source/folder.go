// Package source opens a model's files. The names of side files come from the
// model, which is untrusted, so they may not lead out of its folder unasked.
package source

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"strings"
)

// Folder gives access to the side files of one model.
type Folder struct {
	Model        string // the path of the model itself
	AllowOutside bool
}

var (
	errOutside = errors.New("it lies outside the model's folder: move it there, or set LoadOptions.AllowOutside")
	errNetwork = errors.New("it is on the network, which is never read: copy it beside the model and refer to it by name")
)

// Read returns the content of the side file name, which is relative to the model's
// folder, and may have either kind of slash and the wrong letter case. A missing
// file is an [fs.ErrNotExist].
func (f Folder) Read(name string) ([]byte, error) {
	return f.ReadStart(name, math.MaxInt64)
}

// ReadStart is like [Folder.Read], but returns at most the first limit bytes.
func (f Folder) ReadStart(name string, limit int64) ([]byte, error) {
	data, err := f.readStart(name, limit)
	if err != nil {
		return nil, explain(name, err)
	}
	return data, nil
}

// Stat describes the file that [Folder.Read] would read for name, and fails if it cannot be opened.
func (f Folder) Stat(name string) (fs.FileInfo, error) {
	path, err := f.resolve(name)
	if err != nil {
		return nil, explain(name, err)
	}
	file, _, err := Open(path)
	if err != nil {
		return nil, explain(name, err)
	}
	defer file.Close()
	return file.Stat()
}

// explain puts the name of a side file before err.
func explain(name string, err error) error {
	if isMissing(err) {
		return fmt.Errorf("%s: %w: put it beside the model", quote(name), fs.ErrNotExist)
	}
	return fmt.Errorf("%s: %w", quote(name), Cause(err))
}

// quote returns name in quotes. Of a long name it keeps the end, which has the file's own name.
func quote(name string) string {
	const longest = 80
	if len(name) > longest {
		return fmt.Sprintf("...%q", name[len(name)-longest:])
	}
	return fmt.Sprintf("%q", name)
}

// Pinned returns a Folder that stays the same if the working directory changes.
func (f Folder) Pinned() Folder {
	folder, err := f.realPath()
	if err != nil {
		return f // Read will report it
	}
	f.Model = filepath.Join(folder, filepath.Base(f.Model))
	return f
}

func (f Folder) readStart(name string, limit int64) ([]byte, error) {
	path, err := f.resolve(name)
	if err != nil {
		return nil, err
	}
	data, err := readFileStart(path, limit)
	if err != nil {
		return nil, err
	}
	return data, CheckPlaceholder(data)
}

// resolve returns the path of the side file name, or an error if the model may not read it.
func (f Folder) resolve(name string) (string, error) {
	name = strings.ReplaceAll(name, `\`, "/")
	// Windows opens both forms as network shares.
	if strings.HasPrefix(name, "//") || strings.HasPrefix(name, "/??/") {
		return "", errNetwork
	}
	folder, err := f.realPath()
	if err != nil {
		return "", err
	}
	path := nativePath(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if f.AllowOutside {
		return matchCase("", path), nil
	}
	// Checked before links are followed too, so as not to reveal what exists outside.
	if !within(folder, path) {
		return "", errOutside
	}
	path, err = followLinks(matchCase(folder, path))
	if err != nil {
		return "", err
	}
	if !within(folder, path) {
		return "", errOutside
	}
	return path, nil
}

// realPath returns the folder's absolute path, free of links.
func (f Folder) realPath() (string, error) {
	folder, _ := filepath.Split(f.Model) // filepath.Dir would misread a ".." that follows a link
	return realFolder(folder)
}

func within(folder, path string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}
