package cli

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func (j *Job) setChannels(text string) error {
	if j.ChoseChannels = true; strings.EqualFold(text, "none") {
		j.Options.Channels = nil
		return nil
	}
	channels, err := List(0, parseChannel)(text)
	j.Options.Channels = append(j.Options.Channels, channels...)
	return err
}

// parseChannel reads a name, and then any of :16, :32, :average, :max and :add.
func parseChannel(text string) (volume.Channel, error) {
	words := strings.Split(strings.ToLower(text), ":")
	c := volume.Channel{Name: strings.ReplaceAll(words[0], "-", "_")}
	for _, word := range words[1:] {
		switch blend := volume.Blend(word); {
		case word == "16":
			c.Type = volume.Float16
		case word == "32":
			c.Type = volume.Float32
		case blend == volume.Average || blend == volume.Max || blend == volume.Add:
			c.Blend = blend
		default:
			return c, fmt.Errorf("%q follows a channel's name: use 16, 32, average, max or add", word)
		}
	}
	return c, nil
}

const lightShapes = "sun:DX,DY,DZ, point:X,Y,Z or spot:X,Y,Z,DX,DY,DZ,DEGREES"

func (j *Job) addLight(text string) error {
	words := strings.Split(text, ":")
	count := map[string]int{"sun": 3, "point": 3, "spot": 7}[words[0]]
	if count == 0 || len(words) < 2 || len(words) > 4 {
		return errors.New("use " + lightShapes + ", as in sun:0,-1,0:3.14:1,0.9,0.8")
	}
	numbers, err := List(count, Number)(words[1])
	if err != nil {
		return err
	}
	light, err := lightOf(words[0], numbers)
	if err == nil && len(words) > 2 {
		light.Intensity, err = Positive(words[2])
	}
	if err == nil && len(words) > 3 {
		var color geom.Vec3
		color, err = Triple(Number)(words[3])
		light.Color = color.Narrow()
	}
	j.Options.Lights = append(j.Options.Lights, light)
	return err
}

// lightOf returns a white light, under which a white surface that faces it has a
// radiance of 1, at a distance of 1.
func lightOf(shape string, numbers []float64) (scene.Light, error) {
	light := scene.Light{Color: [3]float32{1, 1, 1}, Intensity: math.Pi}
	switch shape {
	case "point":
		light.Kind, light.Position = scene.Point, geom.Vec3(numbers)
		return light, nil
	case "sun":
		light.Kind, light.Direction = scene.Directional, geom.Vec3(numbers)
	default:
		light.Kind, light.Position, light.Direction = scene.Spot, geom.Vec3(numbers), geom.Vec3(numbers[3:])
		if light.OuterCone = numbers[6] * math.Pi / 180; numbers[6] <= 0 || numbers[6] > 90 {
			return light, errors.New("a spot's angle runs from its axis to its edge: use above 0, and up to 90")
		}
	}
	if light.Direction == (geom.Vec3{}) {
		return light, errors.New("the direction in which the light travels is zero")
	}
	return light, nil
}
