package scene

import "image"

// Material is the colour of a mesh's surface, as glTF defines it. The zero Material is
// black: a mesh is plain white if it has no material at all.
type Material struct {
	Name string // it may be empty

	// BaseColor is linear red, green, blue and alpha, from 0 to 1. The albedo is
	// BaseColor times BaseColorTexture times [Mesh.Colors].
	BaseColor        [4]float32
	BaseColorTexture *Texture // nil counts as white

	// Emissive is linear red, green and blue. The light that the surface gives off is
	// Emissive times EmissiveTexture.
	Emissive        [3]float32
	EmissiveTexture *Texture // nil counts as white

	AlphaMode   AlphaMode // zero is AlphaOpaque
	AlphaCutoff float32   // with AlphaMask, the least alpha at which there is a surface
}

// AlphaMode says what the albedo's alpha means.
type AlphaMode int

// The meanings of alpha, as in glTF.
const (
	AlphaOpaque AlphaMode = iota // alpha is ignored
	AlphaMask                    // where alpha is below the cutoff, the surface has a hole
	AlphaBlend                   // alpha is the opacity
)

// Texture is an image, and how it lies on a mesh.
type Texture struct {
	Image *Image // several textures may share one
	UVSet int    // an index into [Mesh.UVs]; a mesh without that set has (0, 0) everywhere

	// Transform, as T, takes (u, v) to (T[0]u + T[2]v + T[4], T[1]u + T[3]v + T[5]). All
	// zeros stand for the identity.
	Transform [6]float32

	WrapU, WrapV Wrap // how the image goes on along u and along v; zero is Repeat
	Nearest      bool // when it is magnified, its pixels are squares and not blended
}

// Wrap says how a texture goes on beyond the coordinates 0 and 1.
type Wrap int

// The ways to wrap.
const (
	Repeat Wrap = iota // the image starts again
	Clamp              // the pixels at its edge go on
	Mirror             // the image starts again, flipped each time
)

// Image is a picture in sRGB, decoded only when its colours are needed.
type Image struct {
	Name string // for warnings

	// Load returns the picture. It may be called more than once, and while other images
	// are being loaded. If it fails, a base colour texture counts as white, and an emissive
	// one as black.
	Load func() (image.Image, error)
}

// NewImage returns an Image called name for a picture that is in memory. It does not
// copy picture, which must not change while the scene is in use.
func NewImage(name string, picture image.Image) *Image {
	return &Image{Name: name, Load: func() (image.Image, error) { return picture, nil }}
}
