package scene

import "github.com/voxkiln/voxkiln/engine/geom"

// LightKind is the shape of a light.
type LightKind int

// The kinds of light, as in glTF's KHR_lights_punctual.
const (
	Directional LightKind = iota // its intensity is in lux
	Point                        // in candela
	Spot                         // in candela
)

// Light is a source of direct light.
type Light struct {
	Kind      LightKind
	Color     [3]float32 // linear
	Intensity float64

	Position  geom.Vec3
	Direction geom.Vec3 // in which the light travels

	// Range is the distance at which a point or spot light has faded to nothing.
	// Zero is no limit.
	Range float64

	// A spot light fades between these angles from its direction, in radians.
	InnerCone, OuterCone float64
}
