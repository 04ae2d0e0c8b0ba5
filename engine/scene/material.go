package scene

import "image"

// Material is the look of a mesh, as glTF defines it. Colours are linear.
type Material struct {
	Name string

	// The albedo is BaseColor times the texture times the vertex colour.
	BaseColor        [4]float32
	BaseColorTexture *Texture

	// The light that it gives off is Emissive times the texture.
	Emissive        [3]float32
	EmissiveTexture *Texture

	AlphaMode   AlphaMode
	AlphaCutoff float32 // for AlphaMask
}

// AlphaMode says what the albedo's alpha means.
type AlphaMode int

const (
	AlphaOpaque AlphaMode = iota // it is ignored
	AlphaMask                    // below the cutoff, the surface has a hole
	AlphaBlend                   // it is the opacity
)

// Texture is an image, and how it lies on a mesh.
type Texture struct {
	Image *Image
	UVSet int // an index into [Mesh.UVs]

	// Transform takes (u, v) to (T[0]u + T[2]v + T[4], T[1]u + T[3]v + T[5]). All
	// zeros stand for the identity.
	Transform [6]float32

	WrapU, WrapV Wrap
	Nearest      bool // magnified, its pixels are squares and not blended
}

// Wrap says how a texture goes on beyond 0 and 1.
type Wrap int

// The ways to wrap.
const (
	Repeat Wrap = iota
	Clamp
	Mirror
)

// Image is a picture in sRGB, decoded only when its colours are needed.
type Image struct {
	Name string // for warnings

	// Load returns the picture. It may be called more than once, and at the same
	// time as that of other images. If it fails, the texture counts as white.
	Load func() (image.Image, error)
}

// NewImage returns an Image for a picture that is in memory.
func NewImage(name string, picture image.Image) *Image {
	return &Image{Name: name, Load: func() (image.Image, error) { return picture, nil }}
}
