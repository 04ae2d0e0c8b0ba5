package cli

import (
	"errors"
	"math"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const lightSyntax = "sun:DX,DY,DZ, point:X,Y,Z or spot:X,Y,Z,DX,DY,DZ,DEGREES"

// lightNumbers is how many numbers follow each kind of light.
var lightNumbers = map[string]int{"sun": 3, "point": 3, "spot": 7}

func (j *JobFlags) addLight(text string) error {
	light, err := parseLight(text)
	if err != nil {
		return err
	}
	j.Options.Lights = append(j.Options.Lights, light)
	return nil
}

// parseLight parses KIND:NUMBERS[:INTENSITY[:R,G,B]].
func parseLight(text string) (scene.Light, error) {
	words := strings.Split(text, ":")
	kind := words[0]
	if lightNumbers[kind] == 0 || len(words) < 2 || len(words) > 4 {
		return scene.Light{}, errors.New("use " + lightSyntax + ", as in sun:0,-1,0:3.14:1,0.9,0.8")
	}
	numbers, err := List(lightNumbers[kind], Number)(words[1])
	if err != nil {
		return scene.Light{}, err
	}
	light, err := whiteLight(kind, numbers)
	if err != nil {
		return scene.Light{}, err
	}
	if len(words) > 2 {
		light.Intensity, err = Positive(words[2])
		if err != nil {
			return scene.Light{}, err
		}
	}
	if len(words) > 3 {
		color, err := Triple(Number)(words[3])
		if err != nil {
			return scene.Light{}, err
		}
		light.Color = geom.Vec3(color).Narrow()
	}
	return light, nil
}

// whiteLight returns a light under which a white surface that faces it has a radiance
// of 1, at a distance of 1.
func whiteLight(kind string, numbers []float64) (scene.Light, error) {
	light := scene.Light{Color: [3]float32{1, 1, 1}, Intensity: math.Pi}
	switch kind {
	case "point":
		light.Kind = scene.Point
		light.Position = geom.Vec3(numbers)
		return light, nil
	case "sun":
		light.Kind = scene.Directional
		light.Direction = geom.Vec3(numbers)
	case "spot":
		degrees := numbers[6]
		if degrees <= 0 || degrees > 90 {
			return light, errors.New("a spot's angle runs from its axis to its edge: use above 0, and up to 90")
		}
		light.Kind = scene.Spot
		light.Position = geom.Vec3(numbers[0:3])
		light.Direction = geom.Vec3(numbers[3:6])
		light.OuterCone = degrees * math.Pi / 180
	}
	if light.Direction == (geom.Vec3{}) {
		return light, errors.New("the direction in which the light travels is zero")
	}
	return light, nil
}
