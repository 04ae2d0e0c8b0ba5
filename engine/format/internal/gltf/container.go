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

// split returns the parts of a .gltf or .glb file. It tells the two apart by
// content, because files are often given the other extension.
func split(data []byte) (container, error) {
	parts := container{json: data}
	var err error
	if bytes.HasPrefix(data, []byte(glbMagic)) {
		parts, err = splitGLB(data)
		if err != nil {
			return container{}, err
		}
		parts.json = bytes.TrimRight(parts.json, "\x00") // some writers pad with zeros, not spaces
	}
	parts.json, err = text.Decode(parts.json)
	return parts, err
}

// splitGLB checks the header of a .glb file: the magic, a version and the file's length.
func splitGLB(data []byte) (container, error) {
	if len(data) < glbHeaderSize {
		return container{}, fmt.Errorf("the file is cut off in its header: %s", copyAgain)
	}
	version := binary.LittleEndian.Uint32(data[4:])
	if version != 2 {
		return container{}, versionError(fmt.Sprintf("%d.0", version))
	}
	length := int(binary.LittleEndian.Uint32(data[8:]))
	if length > len(data) {
		return container{}, fmt.Errorf("the file is cut off after %d of its %d bytes: %s",
			len(data), length, copyAgain)
	}
	return splitChunks(data[glbHeaderSize:max(length, glbHeaderSize)])
}

// splitChunks returns the first JSON chunk and the first BIN chunk of a .glb file's body.
func splitChunks(body []byte) (container, error) {
	var parts container
	for len(body) >= chunkHeaderSize {
		size := int(binary.LittleEndian.Uint32(body))
		kind := string(body[4:chunkHeaderSize])
		body = body[chunkHeaderSize:]
		if size > len(body) {
			return container{}, fmt.Errorf("the chunk %q is cut off after %d of its %d bytes: %s",
				kind, len(body), size, exportAgain)
		}
		if kind == "JSON" && parts.json == nil {
			parts.json = body[:size]
		} else if kind == "BIN\x00" && parts.binary == nil {
			parts.binary = body[:size]
		}
		body = body[size:]
	}
	if parts.json == nil {
		return container{}, errors.New("the file has no JSON chunk: " + exportAgain)
	}
	return parts, nil
}
