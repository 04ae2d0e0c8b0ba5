package gltf

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// light is one of KHR_lights_punctual.
type light struct {
	Type      string
	Color     numbers[float32]
	Intensity *float64
	Range     float64
	Spot      struct {
		InnerConeAngle float64
		OuterConeAngle *float64
	}
}

// lightUse is the extension as a node has it.
type lightUse struct{ Light natural }

var lightKinds = map[string]scene.LightKind{
	"directional": scene.Directional,
	"point":       scene.Point,
	"spot":        scene.Spot,
}

func (r *reader) light(use *lenient[lightUse]) (*scene.Light, error) {
	if use.err != nil {
		return nil, use.err
	}
	given, err := intact(r.doc.Extensions.Punctual.Lights, use.value.Light, "light")
	if err != nil {
		return nil, err
	}
	kind, known := lightKinds[given.Type]
	if !known {
		return nil, fmt.Errorf("its type, %.24q, is unknown: %s", given.Type, exportAgain)
	}
	l := &scene.Light{
		Kind:      kind,
		Color:     [3]float32{1, 1, 1},
		Intensity: orDefault(given.Intensity, 1),
		Direction: geom.Vec3{0, 0, -1},
	}
	if err := fill(l.Color[:], given.Color, "color"); err != nil {
		return nil, err
	}
	if kind != scene.Directional {
		l.Range = max(given.Range, 0)
	}
	if kind == scene.Spot {
		l.InnerCone = given.Spot.InnerConeAngle
		l.OuterCone = orDefault(given.Spot.OuterConeAngle, math.Pi/4)
	}
	return l, nil
}
