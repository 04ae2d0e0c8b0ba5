package viewer

import (
	"image"
	"math"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
)

const (
	degreesADrag = 200 // over the height of the window
	zoomANotch   = 1.15
	steepest     = 89.5 // degrees of elevation
)

func (v *viewer) orbit(x, y float64) {
	azimuth, elevation := v.camera.Angles()
	rate := degreesADrag / float64(v.area().Dy())
	v.camera = v.camera.Orbit(azimuth-x*rate, min(max(elevation+y*rate, -steepest), steepest))
	v.steered, v.changed = true, true
}

// pan keeps what is as far away as the target under the pointer.
func (v *viewer) pan(x, y float64) {
	c := &v.camera
	right, up, _ := c.Basis()
	pixel := 2 * cli.Slope(*c) * c.Eye.Sub(c.Target).Len() / float64(v.area().Dy())
	shift := up.Mul(y * pixel).Sub(right.Mul(x * pixel))
	c.Eye, c.Target = c.Eye.Add(shift), c.Target.Add(shift)
	v.steered, v.changed = true, true
}

func (v *viewer) zoom(notches float64) {
	c, grid := &v.camera, v.stage.Grid()
	back := c.Eye.Sub(c.Target)
	farthest := max(20*grid.Bounds().Size().Len()/cli.Slope(*c), back.Len())
	c.Eye = c.Target.Add(back.Normalize().Mul(min(max(back.Len()*math.Pow(zoomANotch, -notches), grid.VoxelSize/2), farthest)))
	v.steered, v.changed = true, true
}

func (v *viewer) aspect() float64 { return float64(v.area().Dx()) / float64(v.area().Dy()) }

// reframe shows all of the model, from the side that the camera is on.
func (v *viewer) reframe() {
	v.camera = v.camera.Frame(v.stage.Grid().Bounds(), v.aspect())
	v.steered, v.changed = false, true
}

func (v *viewer) resize(size image.Point, density float64) {
	v.size, v.density, v.changed = size, density, true
	if !v.steered && v.visible() {
		v.reframe()
	}
}
