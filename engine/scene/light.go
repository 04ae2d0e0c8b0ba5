package scene

import "github.com/voxkiln/voxkiln/engine/geom"

// LightKind is the shape of a light.
type LightKind int

// The kinds of light, as in glTF's KHR_lights_punctual.
const (
	Directional LightKind = iota // parallel rays, like the sun's; its intensity is in lux
	Point                        // shines every way from a position; its intensity is in candela
	Spot                         // shines in a cone from a position; its intensity is in candela
)

// Light is a source of direct light. Its position and direction are in its node's space
// in a [Node], and in the world in a [Pose].
type Light struct {
	Kind      LightKind  // zero is Directional
	Color     [3]float32 // linear red, green and blue, which Intensity multiplies
	Intensity float64    // in the unit of its Kind; zero gives no light

	Position  geom.Vec3 // where a point or spot light is
	Direction geom.Vec3 // the way that a directional or spot light shines

	// Range is the distance at which a point or spot light has faded to nothing, in the
	// world's units. Zero means no limit.
	Range float64

	// InnerCone and OuterCone are angles from Direction, in radians. A spot light is at
	// full strength within the first, and has faded to nothing at the second.
	InnerCone, OuterCone float64
}
