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

// mistakes lists, by how they start in lower case, files that are often taken
// for ones that can be read.
var mistakes = []struct{ start, message string }{
	{"kaydara fbx binary", isFBX},
	{"; fbx ", isFBX},
	{"<!doctype html", isWebPage},
	{"<html", isWebPage},
	{"blender-v", "it is a Blender project, which is not read: export the model as .glb"},
	{"\x1f\x8b\x08", "it is compressed with gzip: unpack it first"},
}

// checkContent names what a file is, if that is nothing that could be read.
func checkContent(file io.ReaderAt, size int64) error {
	if size == 0 {
		return errors.New("the file is empty: export or copy it again")
	}
	head := make([]byte, min(size, 256))
	if _, err := file.ReadAt(head, 0); err != nil {
		return err
	}
	head = bytes.TrimLeft(bytes.TrimPrefix(head, []byte("\ufeff")), " \t\r\n")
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
