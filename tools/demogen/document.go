package main

// document is as much of glTF 2.0 as the demo and the town use.
type document struct {
	Asset          map[string]string   `json:"asset"`
	ExtensionsUsed []string            `json:"extensionsUsed,omitempty"`
	Extensions     map[string]lights   `json:"extensions,omitempty"`
	Scene          int                 `json:"scene"`
	Scenes         [1]map[string][]int `json:"scenes"`
	Nodes          []node              `json:"nodes"`
	Meshes         []mesh              `json:"meshes"`
	Materials      []materialJSON      `json:"materials"`
	Textures       []map[string]int    `json:"textures,omitempty"`
	Images         []imageJSON         `json:"images,omitempty"`
	Animations     [1]animation        `json:"animations,omitzero"`
	Accessors      []accessor          `json:"accessors"`
	BufferViews    []bufferView        `json:"bufferViews"`
	Buffers        [1]map[string]int   `json:"buffers"`

	binary []byte
}

type lights struct {
	Lights []light `json:"lights"`
}

type light struct {
	Type      string     `json:"type"`
	Color     [3]float64 `json:"color"`
	Intensity float64    `json:"intensity"`
	Range     float64    `json:"range"`
}

type node struct {
	Name        string                    `json:"name"`
	Mesh        *int                      `json:"mesh,omitempty"`
	Translation []float32                 `json:"translation"`
	Rotation    []float32                 `json:"rotation,omitempty"`
	Scale       []float32                 `json:"scale,omitempty"`
	Extensions  map[string]map[string]int `json:"extensions,omitempty"`
}

type mesh struct {
	Name       string      `json:"name"`
	Primitives []primitive `json:"primitives"`
}

type primitive struct {
	Attributes map[string]int `json:"attributes"`
	Indices    int            `json:"indices"`
	Material   material       `json:"material"`
}

type materialJSON struct {
	Name string `json:"name"`
	PBR  struct {
		BaseColorTexture map[string]int `json:"baseColorTexture,omitempty"`
		MetallicFactor   float64        `json:"metallicFactor"`
	} `json:"pbrMetallicRoughness"`
	EmissiveFactor [3]float64                    `json:"emissiveFactor,omitzero"`
	Extensions     map[string]map[string]float64 `json:"extensions,omitempty"`
}

type imageJSON struct {
	MimeType   string `json:"mimeType"`
	BufferView int    `json:"bufferView"`
}

type animation struct {
	Name     string           `json:"name"`
	Samplers []map[string]int `json:"samplers"`
	Channels []channel        `json:"channels"`
}

type channel struct {
	Sampler int    `json:"sampler"`
	Target  target `json:"target"`
}

type target struct {
	Node int    `json:"node"`
	Path string `json:"path"`
}

type accessor struct {
	BufferView    int       `json:"bufferView"`
	ComponentType int       `json:"componentType"`
	Normalized    bool      `json:"normalized,omitempty"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float32 `json:"min,omitempty"`
	Max           []float32 `json:"max,omitempty"`
}

type bufferView struct {
	Buffer     int `json:"buffer"`
	ByteOffset int `json:"byteOffset"`
	ByteLength int `json:"byteLength"`
	Target     int `json:"target,omitempty"`
}

// The codes of component types, and of the targets of buffer views.
const (
	unsignedShort = 5123
	float         = 5126
	forVertices   = 34962
	forIndices    = 34963
	noTarget      = 0
)
