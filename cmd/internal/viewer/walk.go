package viewer

// The first-person camera: how it starts, ends and moves. scroll.go has the grid follow it.

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
)

const (
	walkFieldOfView = 60 // in degrees, without --fov

	// degreesPerLook is how far the camera turns for a pixel of the mouse, on an ordinary screen.
	degreesPerLook = 0.15

	crossingSeconds = 10 // to cross the grid's longest side, at the first speed
	speedPerNotch   = 1.25
	maxSpeedNotches = 30 // either way
	runFactor       = 4

	runKey = "shift"
)

// movementKeys gives each key's direction as right, up and forward.
var movementKeys = map[string]geom.Vec3{
	"w": {0, 0, 1}, "s": {0, 0, -1},
	"d": {1, 0, 0}, "a": {-1, 0, 0},
	"e": {0, 1, 0}, "q": {0, -1, 0},
}

// walk is the state of the first-person camera.
type walk struct {
	held         map[string]bool // the keys that are down
	movedUntil   time.Time       // the camera is where the held keys had taken it by then
	firstSpeed   float64         // in the scene's units a second
	speedNotches float64

	eyeIsChecked bool // by warnIfInsideVoxel, since the eye last moved or the world was made

	follower follower
	stage    engine.Stage

	// The camera to go back to, and the grid's origin and the viewport when it was left.
	orbit         engine.Camera
	orbitMoved    bool
	orbitOrigin   geom.Vec3
	orbitViewport image.Rectangle
}

func (w *walk) speed() float64 {
	return w.firstSpeed * math.Pow(speedPerNotch, w.speedNotches)
}

// heading returns the held keys' direction as right, up and forward: of unit length, or zero.
func (w *walk) heading() geom.Vec3 {
	var sum geom.Vec3
	for key := range w.held {
		sum = sum.Add(movementKeys[key])
	}
	return sum.Normalize()
}

func (v *viewer) isWalking() bool { return v.walk != nil }

// isMoving reports whether held keys are moving the camera.
func (v *viewer) isMoving() bool {
	return v.isWalking() && v.walk.heading() != geom.Vec3{}
}

// takesForMovement reports whether key now moves the camera, in place of what it is bound to.
func (v *viewer) takesForMovement(key string) bool {
	_, moves := movementKeys[key]
	return v.isWalking() && (moves || key == runKey)
}

func (v *viewer) sceneUp() geom.Vec3 { return cmp.Or(v.camera.Up, geom.Vec3{0, 1, 0}) }

func (v *viewer) walkState() string { return onOrOff(v.isWalking()) }

func (v *viewer) speedState() string {
	return fmt.Sprintf("%.1f voxels/s", v.walk.speed()/v.renderable.Grid().VoxelSize)
}

func (v *viewer) toggleWalk(context.Context, int) error {
	if v.isWalking() {
		v.stopWalking()
		return nil
	}
	return v.startWalking()
}

func (v *viewer) startWalking() error {
	grid := v.renderable.Grid()
	sceneBounds, err := v.boundsToFollow()
	if err != nil {
		return err
	}
	azimuth, _ := v.camera.Angles()
	v.walk = &walk{
		held:          map[string]bool{},
		firstSpeed:    float64(v.resolution()) * grid.VoxelSize / crossingSeconds,
		follower:      newFollower(grid, sceneBounds, v.sceneUp()),
		stage:         engine.Stage{Floor: lowestCorner(sceneBounds.Union(grid.Bounds()), v.sceneUp()), Azimuth: azimuth},
		orbit:         v.camera,
		orbitMoved:    v.cameraMoved,
		orbitOrigin:   grid.Origin,
		orbitViewport: v.viewport(),
	}
	v.camera = v.firstPersonCamera()
	v.noteCameraMoved()
	v.display.CapturePointer(true)
	v.say(info, "Esc frees the mouse. "+v.followingText())
	return nil
}

func lowestCorner(box geom.Box, up geom.Vec3) geom.Vec3 {
	if min(up[0], up[1], up[2]) < 0 {
		return box.Max
	}
	return box.Min
}

// firstPersonCamera returns the camera to start walking with. It looks the same way as the
// orbiting one.
func (v *viewer) firstPersonCamera() engine.Camera {
	camera := v.camera
	camera.FieldOfView = cmp.Or(camera.FieldOfView, walkFieldOfView)
	camera.Orthographic = false

	f := &v.walk.follower
	grid := f.grid().Bounds()
	toEye := camera.Eye.Sub(camera.Target)
	switch {
	case contains(grid, camera.Eye), v.cameraMoved && contains(f.scene, camera.Eye):
		// The user has chosen this place.
	case f.scrolls():
		// From out there the eye would pull the grid away from what it shows.
		for axis := range 3 {
			camera.Eye[axis] = clamp(camera.Eye[axis], grid.Min[axis], grid.Max[axis])
			if f.scrollsAlong(axis) {
				camera.Eye[axis] = grid.Center()[axis]
			}
		}
		camera.Target = camera.Eye.Sub(toEye)
	default:
		// Come nearer, so that the wider lens shows the target as large as before.
		camera.Eye = camera.Target.Add(toEye.Mul(cli.Slope(v.camera) / cli.Slope(camera)))
	}
	return camera
}

func contains(box geom.Box, point geom.Vec3) bool { return box.Extend(point) == box }

// stopWalking goes back to the orbiting camera, if need be. The grid stays where the walk
// has taken it, and the camera moves by as much.
func (v *viewer) stopWalking() {
	if !v.isWalking() {
		return
	}
	shift := v.renderable.Grid().Origin.Sub(v.walk.orbitOrigin)
	v.camera = v.walk.orbit
	v.shiftCamera(shift)
	v.cameraMoved = v.walk.orbitMoved
	wasResized := v.viewport() != v.walk.orbitViewport
	v.walk = nil
	v.display.CapturePointer(false)
	if wasResized {
		v.resize(v.windowSize, v.contentScale)
	}
}

// hold notes that a key for movement has gone down or up at a time.
func (v *viewer) hold(key string, isDown bool, at time.Time) {
	if !v.takesForMovement(key) {
		return
	}
	v.moveUntil(at)
	if isDown {
		v.walk.held[key] = true
	} else {
		delete(v.walk.held, key)
	}
}

// moveUntil moves the camera as the held keys would have up to a time. Going by the times
// of events lets a tap count even if it is shorter than a frame.
func (v *viewer) moveUntil(at time.Time) {
	if !v.isWalking() || !at.After(v.walk.movedUntil) {
		return
	}
	seconds := min(at.Sub(v.walk.movedUntil).Seconds(), longestTick)
	v.walk.movedUntil = at
	if !v.isMoving() {
		return
	}
	distance := seconds * v.walk.speed()
	if v.walk.held[runKey] {
		distance *= runFactor
	}
	step := v.walk.heading().Mul(distance)
	right, _, forward := v.camera.Basis()
	v.shiftCamera(right.Mul(step[0]).Add(v.sceneUp().Mul(step[1])).Add(forward.Mul(step[2])))
	v.walk.eyeIsChecked = false
	if v.overlay.message.severity == info {
		v.clearMessage()
	}
}

// warnIfInsideVoxel explains the blank picture of a camera that has stopped in a wall.
func (v *viewer) warnIfInsideVoxel(ctx context.Context) error {
	if !v.isWalking() || v.isMoving() || v.walk.eyeIsChecked || v.renderable.World == nil {
		return nil
	}
	v.walk.eyeIsChecked = true
	isSet, err := v.renderable.World.HasPoints(ctx, []geom.Vec3{v.camera.Eye})
	if err != nil {
		return err
	}
	if isSet[0] {
		v.say(info, "The camera is inside a voxel: move on, or rise with E. Esc frees the mouse.")
	}
	return nil
}

// look turns the camera on the spot, for a movement of the mouse by right and down pixels.
func (v *viewer) look(right, down float64) {
	if !v.isWalking() {
		return
	}
	eye := v.camera.Eye
	v.turn(right, down, degreesPerLook/v.contentScale)
	v.shiftCamera(eye.Sub(v.camera.Eye))
}

func (v *viewer) changeSpeed(notches float64) {
	v.walk.speedNotches = clamp(v.walk.speedNotches+notches, -maxSpeedNotches, maxSpeedNotches)
	v.needsPresent = true
}
