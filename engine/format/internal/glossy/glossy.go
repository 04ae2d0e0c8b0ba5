// Package glossy converts the diffuse and specular colours of a specular-glossiness
// material to the base colour of a metallic-roughness one.
//
// The method is that of the appendix of KHR_materials_pbrSpecularGlossiness: solve for
// the metalness that gives both brightnesses, derive the base colour from each of the
// two colours, and trust the specular one by the square of the metalness.
package glossy

import "math"

// Color is linear red, green and blue, from 0 to 1.
type Color [3]float64

const (
	dielectric = 0.04 // the specular colour of all that is not metal
	epsilon    = 1e-6 // the least divisor
)

// BaseColor returns the base colour of a surface with the given colours.
func BaseColor(diffuse, specular Color) Color {
	scale := diffuseScale(specular)
	metalness := solveMetalness(diffuse.brightness()*scale, specular.brightness())
	var base Color
	for c := range base {
		fromDiffuse := diffuse[c] * scale / max(1-metalness, epsilon)
		fromSpecular := (specular[c] - dielectric*(1-metalness)) / max(metalness, epsilon)
		base[c] = clamp(mix(fromDiffuse, fromSpecular, metalness*metalness))
	}
	return base
}

// diffuseScale returns what the diffuse colour is multiplied by where there is no metal.
func diffuseScale(specular Color) float64 {
	return (1 - specular.strength()) / (1 - dielectric)
}

// CanBeMetal reports whether a surface with this specular colour has any metalness.
func CanBeMetal(specular Color) bool {
	return specular.brightness() > dielectric+epsilon
}

// solveMetalness takes two brightnesses, of which diffuse is already scaled.
func solveMetalness(diffuse, specular float64) float64 {
	if specular < dielectric {
		return 0
	}
	const a = dielectric
	b := diffuse + specular - 2*dielectric
	c := dielectric - specular
	return clamp((math.Sqrt(b*b-4*a*c) - b) / (2 * a))
}

func (c Color) strength() float64 { return max(c[0], c[1], c[2]) }

// brightness is how bright c looks.
func (c Color) brightness() float64 {
	return math.Sqrt(0.299*c[0]*c[0] + 0.587*c[1]*c[1] + 0.114*c[2]*c[2])
}

func (c Color) times(other Color) Color {
	return Color{c[0] * other[0], c[1] * other[1], c[2] * other[2]}
}

func mix(a, b, share float64) float64 { return a + (b-a)*share }

func clamp(value float64) float64 { return min(max(value, 0), 1) }
