package gltf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

const (
	glbMagic        = "glTF"
	glbHeaderSize   = 12
	chunkHeaderSize = 8
)

// container is the two parts of a file. A .gltf has no binary part.
type container struct{ json, binary []byte }

// split goes by content, because files are often given the other extension.
func split(data []byte) (parts container, err error) {
	parts.json = data
	if bytes.HasPrefix(data, []byte(glbMagic)) {
		if parts, err = splitGLB(data); err != nil {
			return container{}, err
		}
		parts.json = bytes.TrimRight(parts.json, "\x00") // some writers pad with zeros, not spaces
	}
	parts.json, err = text.Decode(parts.json)
	return parts, err
}

func splitGLB(data []byte) (container, error) {
	if len(data) < glbHeaderSize {
		return container{}, fmt.Errorf("the file is cut off in its header: %s", copyAgain)
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return container{}, versionError(fmt.Sprintf("%d.0", version))
	}
	length := int(binary.LittleEndian.Uint32(data[8:]))
	if length > len(data) {
		return container{}, fmt.Errorf("the file is cut off after %d of its %d bytes: %s", len(data), length, copyAgain)
	}

	var parts container
	for rest := data[glbHeaderSize:max(length, glbHeaderSize)]; len(rest) >= chunkHeaderSize; {
		size, kind := int(binary.LittleEndian.Uint32(rest)), string(rest[4:chunkHeaderSize])
		rest = rest[chunkHeaderSize:]
		if size > len(rest) {
			return container{}, fmt.Errorf("the chunk %q is cut off after %d of its %d bytes: %s", kind, len(rest), size, exportAgain)
		}
		if kind == "JSON" && parts.json == nil {
			parts.json = rest[:size]
		} else if kind == "BIN\x00" && parts.binary == nil {
			parts.binary = rest[:size]
		}
		rest = rest[size:]
	}
	if parts.json == nil {
		return container{}, errors.New("the file has no JSON chunk: " + exportAgain)
	}
	return parts, nil
}
