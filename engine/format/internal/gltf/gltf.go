// Package gltf reads glTF 2.0 files, as JSON (.gltf) or in the binary
// container (.glb).
//
// Reading starts from one scene's nodes, and decodes a mesh, an accessor or a
// buffer only when something uses it, and only once. Each kind of object has its
// JSON type and its decoding in one file.
//
// Damage to the nodes or the triangles is an error. Anything else that is damaged,
// such as a material, a skin or a track, is left out with a warning.
package gltf

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/draco"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Options says what to read.
type Options struct {
	// Scene is a scene's name or index. If it is empty, the default scene is read.
	Scene string

	// ReadFile returns a side file by its path, with an [io/fs.ErrNotExist] for
	// one that is missing. Images call it when they are loaded, perhaps concurrently.
	ReadFile func(name string) ([]byte, error)

	// ReadHeader is like ReadFile, but may stop after the header of an image.
	ReadHeader func(name string) ([]byte, error)
}

// reader holds a document, and what has been decoded from it so far.
type reader struct {
	doc        *document
	binary     []byte // a .glb's BIN chunk
	readFile   func(name string) ([]byte, error)
	readHeader func(name string) ([]byte, error)

	files        map[string][]byte
	buffers      memo[natural, []byte]
	topologies   map[topologyKey]topology
	meshes       map[natural][]*scene.Mesh
	decodedVec2s memo[natural, [][2]float32]
	decodedVec3s memo[natural, [][3]float32]
	colors       memo[natural, [][4]float32]
	numbers      memo[natural, []float32]
	keyTimes     memo[natural, []float32]
	keyValues    memo[natural, []float32]
	bindings     memo[string, binding]
	skins        memo[natural, *scene.Skin]
	materials    memo[natural, *scene.Material]
	images       memo[natural, *scene.Image]

	glossy      map[*scene.Material]*glossyMaterial
	imageURIs   map[*scene.Image]string // of the images that are side files
	imageErrors map[*scene.Image]error  // the results of checkImageFile

	meshoptViews memo[natural, []byte]
	dracoViews   memo[natural, *draco.Mesh]

	parents      parents
	built        []builtNode // by the index of the node in the file
	roots        []*scene.Node
	jointsNeeded map[*scene.Mesh]int // the fewest joints that a skin for the mesh must have

	budget
	omitted omissions
}

// Read returns the scene that options chooses from data, which is a .gltf or a .glb file.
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
	doc.routeDraco()
	r := newReader(doc, parts.binary, options.ReadFile)
	r.readHeader = options.ReadHeader
	r.inputBytes = len(data)
	r.roots, err = r.scene(options.Scene)
	if err != nil {
		return nil, err
	}
	r.bakeGlossy()
	r.attachSkins()
	animations := r.animations()
	return &scene.Scene{Nodes: r.roots, Animations: animations, Warnings: r.omitted.warnings()}, nil
}

func newReader(doc *document, binary []byte, readFile func(name string) ([]byte, error)) *reader {
	return &reader{
		doc:          doc,
		binary:       binary,
		readFile:     readFile,
		files:        map[string][]byte{},
		topologies:   map[topologyKey]topology{},
		meshes:       map[natural][]*scene.Mesh{},
		glossy:       map[*scene.Material]*glossyMaterial{},
		imageURIs:    map[*scene.Image]string{},
		imageErrors:  map[*scene.Image]error{},
		jointsNeeded: map[*scene.Mesh]int{},
	}
}
