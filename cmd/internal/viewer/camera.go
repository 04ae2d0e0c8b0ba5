package viewer

import (
	"cmp"
	"image"
	"math"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/geom"
)

const (
	degreesPerDrag = 200  // for a drag over the window's whole height
	zoomPerNotch   = 1.15 // of the mouse wheel
	maxElevation   = 89.5 // in degrees

	// maxZoomOut is how many of the grid's diagonals half the picture's height may span.
	maxZoomOut = 20
)

// orbit turns the camera around its target, for a drag of right and down pixels.
func (v *viewer) orbit(right, down float64) {
	v.turn(right, down, degreesPerDrag/float64(v.viewport().Dy()))
}

// turn is [viewer.orbit] at a rate of degreesPerPixel.
func (v *viewer) turn(right, down, degreesPerPixel float64) {
	azimuth, elevation := v.camera.Angles()
	azimuth -= right * degreesPerPixel
	elevation = clamp(elevation+down*degreesPerPixel, -maxElevation, maxElevation)
	v.camera = v.camera.Orbit(azimuth, elevation)
	v.noteCameraMoved()
}

// pan slides the camera, for a drag of right and down pixels. Whatever is as far away as
// the target stays under the pointer.
func (v *viewer) pan(right, down float64) {
	camera := &v.camera
	rightAxis, upAxis, _ := camera.Basis()
	distance := camera.Eye.Sub(camera.Target).Len()
	unitsPerPixel := 2 * cli.Slope(*camera) * distance / float64(v.viewport().Dy())
	shift := upAxis.Mul(down * unitsPerPixel).Sub(rightAxis.Mul(right * unitsPerPixel))
	v.shiftCamera(shift)
}

// shiftCamera moves the camera without turning it.
func (v *viewer) shiftCamera(shift geom.Vec3) {
	v.camera.Eye = v.camera.Eye.Add(shift)
	v.camera.Target = v.camera.Target.Add(shift)
	v.noteCameraMoved()
}

// zoom moves the camera towards its target, or away from it if notches is negative.
// The first-person camera changes its speed instead.
func (v *viewer) zoom(notches float64) {
	if v.isWalking() {
		v.changeSpeed(notches)
		return
	}
	camera := &v.camera
	grid := v.renderable.Grid()
	toEye := camera.Eye.Sub(camera.Target)

	nearest := grid.VoxelSize / 2
	farthest := maxZoomOut * grid.Bounds().Size().Len() / cli.Slope(*camera)
	farthest = max(farthest, toEye.Len()) // the command line may have put it farther still
	distance := clamp(toEye.Len()*math.Pow(zoomPerNotch, -notches), nearest, farthest)

	camera.Eye = camera.Target.Add(toEye.Normalize().Mul(distance))
	v.noteCameraMoved()
}

func (v *viewer) noteCameraMoved() {
	v.cameraMoved = true
	v.needsRender = true
}

func (v *viewer) orthographicState() string {
	return onOrOff(v.camera.Orthographic)
}

func (v *viewer) toggleOrthographic() {
	if v.isWalking() {
		v.say(info, "The first-person camera needs perspective: K leaves it.")
		return
	}
	v.camera.Orthographic = !v.camera.Orthographic
	v.needsRender = true
}

// reframe shows all of the model, from the side that the camera is on. It ends a walk.
func (v *viewer) reframe() {
	v.stopWalking()
	viewport := v.viewport()
	aspect := float64(viewport.Dx()) / float64(viewport.Dy())
	v.camera = v.camera.Frame(v.renderable.Grid().Bounds(), aspect)
	v.cameraMoved = false
	v.needsRender = true
}

// resize takes the window's new size, and reframes unless the user has placed the camera.
func (v *viewer) resize(size image.Point, contentScale float64) {
	v.windowSize = size
	v.contentScale = contentScale
	v.needsRender = true
	if !v.cameraMoved && v.visible() {
		v.reframe()
	}
}

func clamp[T cmp.Ordered](value, low, high T) T {
	return min(max(value, low), high)
}
