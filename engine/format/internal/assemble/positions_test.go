package assemble

import (
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func TestOrdinaryPointsAreOnlyRounded(t *testing.T) {
	for name, points := range map[string][]geom.Vec3{
		"around the origin": {{-.1, 0, 0}, {.1, 0, 0}, {0, .3, 0}},
		"beside the origin": {{150.1, 150.1, 150.1}, {550.1, 150.1, 150.1}, {150.1, 550.1, 550.1}},
		"far but exact":     {{1 << 22, 0, 0}, {1<<22 + 1, 0, 0}, {1 << 22, 1, 0}},
	} {
		positions, transform := Narrow(points, [][3]uint32{{0, 1, 2}})
		for i, p := range points {
			if positions[i] != p.Narrow() || transform != geom.Identity() {
				t.Errorf("%s: %v became %v under %v", name, p, positions[i], transform)
			}
		}
	}
}

func TestDistantPointsKeepTheirPrecisionBesideStrayOnes(t *testing.T) {
	points := []geom.Vec3{{6378137.123, .1, -5e6}, {6378138.123, .1, -5e6}, {6378137.123, .7, -5000000.001}, {}, {math.NaN(), 0, 0}, {0, math.Inf(1), 0}}
	positions, transform := Narrow(points, [][3]uint32{{0, 1, 2}, {0, 3, 4}, {0, 1, 5}})
	for i, want := range points[:3] {
		if got := transform.Point(geom.Widen(positions[i])); !(got.Sub(want).Len() < 1e-7) {
			t.Errorf("%v became %v", want, got)
		}
	}
	if geom.Widen(positions[4]).IsFinite() || geom.Widen(positions[5]).IsFinite() {
		t.Errorf("points that are not finite became %v", positions[4:])
	}
}
