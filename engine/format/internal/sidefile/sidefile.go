// Package sidefile finds the files that a text model names, however their names are written.
package sidefile

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// HeaderSize is how many bytes of a side file are enough to tell what kind of image it is.
const HeaderSize = 64 << 10

// Reader reads a model's side files by their paths. Both functions return an
// [io/fs.ErrNotExist] for a missing file, and are safe for concurrent use.
type Reader struct {
	Read       func(name string) ([]byte, error) // returns the whole file
	ReadHeader func(name string) ([]byte, error) // may stop after HeaderSize bytes
}

// Name strips the quotes from a written name, and turns its backslashes into slashes.
func Name(written string) string {
	return strings.ReplaceAll(strings.Trim(strings.TrimSpace(written), `"`), `\`, "/")
}

// ReadFirst returns the first of names that can be read, or the error for the first
// name. A name in a code page is tried both as it is and in UTF-8.
func ReadFirst(readFile func(string) ([]byte, error), names ...string) (data []byte, found string, err error) {
	var firstErr error
	for _, name := range names {
		data, err := readFile(name)
		if err != nil && !utf8.ValidString(name) {
			name = text.Name([]byte(name))
			data, err = readFile(name)
		}
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			continue
		}
		return data, name, nil
	}
	return nil, "", firstErr
}
