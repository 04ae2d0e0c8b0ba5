package format

import (
	"bytes"
	"errors"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/source"
)

const (
	isFBX     = "it is an FBX file, which is not read: export the model as .glb, for example from Blender"
	isWebPage = "it is a web page: download the raw file instead"
)

// mistakes lists files that cannot be read but are often tried, by their first bytes in
// lower case.
var mistakes = []struct{ start, message string }{
	{"kaydara fbx binary", isFBX},
	{"; fbx ", isFBX},
	{"<!doctype html", isWebPage},
	{"<html", isWebPage},
	{"blender-v", "it is a Blender project, which is not read: export the model as .glb"},
	{"\x1f\x8b\x08", "it is compressed with gzip: unpack it first"},
}

// headSize is how many bytes are read to recognize a file.
const headSize = 256

// checkContent returns an error that says what file is, if it is empty, a placeholder or
// one of the mistakes.
func checkContent(file io.ReaderAt, size int64) error {
	if size == 0 {
		return errors.New("the file is empty: export or copy it again")
	}
	head := make([]byte, min(size, headSize))
	if _, err := file.ReadAt(head, 0); err != nil {
		return err
	}
	head = bytes.TrimPrefix(head, []byte("\ufeff")) // a byte order mark
	head = bytes.TrimLeft(head, " \t\r\n")
	if err := source.CheckPlaceholder(head); err != nil {
		return err
	}
	for i, b := range head {
		if 'A' <= b && b <= 'Z' { // not bytes.ToLower, which would rewrite binary data
			head[i] += 'a' - 'A'
		}
	}
	for _, mistake := range mistakes {
		if bytes.HasPrefix(head, []byte(mistake.start)) {
			return errors.New(mistake.message)
		}
	}
	return nil
}
