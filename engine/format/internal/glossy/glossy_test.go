package glossy

import (
	"math"
	"testing"
)

// The inputs come from the opposite conversion. The method undoes that exactly for grays,
// and for any colour that is all metal or none.
func TestConversionUndoesThatFromMetalness(t *testing.T) {
	pure, mixed := []float64{0, 1}, []float64{0, .25, .5, .9, 1}
	for base, metalnesses := range map[Color][]float64{
		{1, .766, .336}: pure, {.1, .3, .8}: pure, {.5, .5, .5}: mixed, {.9, .9, .9}: mixed,
	} {
		for _, metalness := range metalnesses {
			var diffuse, specular Color
			for c := range base {
				specular[c] = .04*(1-metalness) + base[c]*metalness
			}
			for c := range base {
				if metalness < 1 {
					diffuse[c] = base[c] * .96 * (1 - metalness) / (1 - specular.strength())
				}
			}
			got := BaseColor(diffuse, specular)
			for c := range base {
				if !(math.Abs(got[c]-base[c]) < 1e-6) {
					t.Errorf("%v at a metalness of %v: got %v", base, metalness, got)
				}
			}
		}
	}
}
