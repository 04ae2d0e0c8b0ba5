// Package gltf reads the geometry of glTF 2.0 files, as JSON (.gltf) or in the
// binary container (.glb).
//
// Reading starts from one scene's nodes, and decodes a mesh, an accessor or a
// buffer only when something uses it, and only once. Each kind of object has its
// JSON type and its decoding in one file.
package gltf

import (
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Options says what to read.
type Options struct {
	// Scene is a scene's name or index. If it is empty, the default scene is read.
	Scene string

	// ReadFile returns a side file by its path, with an [io/fs.ErrNotExist] for
	// one that is missing.
	ReadFile func(name string) ([]byte, error)
}

// reader holds a document, and what has been decoded from it so far.
type reader struct {
	doc      *document
	binary   []byte // a .glb's BIN chunk
	readFile func(name string) ([]byte, error)

	files      map[string][]byte
	buffers    map[natural][]byte
	positions  map[natural][][3]float32
	topologies map[topologyKey]topology
	meshes     map[natural][]*scene.Mesh

	budget
	omitted omissions
}

// Read returns one scene of a .gltf or .glb file, whichever data is.
func Read(data []byte, options Options) (*scene.Scene, error) {
	parts, err := split(data)
	if err != nil {
		return nil, err
	}
	doc, err := parse(parts.json)
	if err != nil {
		return nil, err
	}
	if err := checkRequired(doc.ExtensionsRequired); err != nil {
		return nil, err
	}
	r := &reader{
		doc:        doc,
		binary:     parts.binary,
		readFile:   options.ReadFile,
		files:      map[string][]byte{},
		buffers:    map[natural][]byte{},
		positions:  map[natural][][3]float32{},
		topologies: map[topologyKey]topology{},
		meshes:     map[natural][]*scene.Mesh{},
		budget:     budget{present: len(data)},
	}
	roots, err := r.scene(options.Scene)
	if err != nil {
		return nil, err
	}
	return &scene.Scene{Nodes: roots, Warnings: r.omitted.warnings()}, nil
}
