package viewer

// How the world's grid follows the first-person camera.

import (
	"fmt"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// boundedPoses is how many poses of an animation are measured for the scene's bounds.
const boundedPoses = 16

const leftPlaneText = "The grid has left the cutting plane behind, so it cuts away all or nothing. " +
	"Move the plane to bring it back."

// boundsToFollow returns the box that the grid may have to travel through.
func (v *viewer) boundsToFollow() (geom.Box, error) {
	isCropped := v.subject.Scene != nil && v.voxelOptions.Bounds != geom.Box{}
	if !isCropped { // the grid has been fitted around all that there is
		return v.renderable.Grid().Bounds(), nil
	}
	animation := v.voxelOptions.Animation
	poses := 1
	if animation != nil {
		poses = boundedPoses
	}
	bounds := geom.EmptyBox()
	for i := range poses {
		posed, err := v.subject.Scene.Pose(animation, animation.Duration()*float64(i)/(boundedPoses-1))
		if err != nil {
			return geom.Box{}, err
		}
		for _, box := range cli.InstanceBounds(posed.Instances) {
			bounds = bounds.Union(box)
		}
	}
	return bounds, nil
}

// refollow starts following afresh from the grid of a new world, whose voxels may have another size.
func (v *viewer) refollow() error {
	if !v.isWalking() {
		return nil
	}
	sceneBounds, err := v.boundsToFollow()
	if err != nil {
		return err
	}
	v.walk.eyeIsChecked = false
	before := v.walk.follower.tooShort
	v.walk.follower = newFollower(v.renderable.Grid(), sceneBounds, v.sceneUp())
	if v.walk.follower.tooShort != before {
		v.say(info, v.followingText())
	}
	return nil
}

// followEye gives the world the grid that suits the first-person camera, and reports whether
// that is a new one. The world must then step. It also moves the bounds and the cut, and drops the tint.
func (v *viewer) followEye() (scrolled bool, err error) {
	if !v.isWalking() {
		return false, nil
	}
	scrolled = v.walk.follower.follow(v.camera.Eye)
	if !scrolled {
		return false, nil
	}
	grid := v.walk.follower.grid()
	v.keepCutInPlace(grid)

	// A key that voxelizes the scene in another way must do so here too.
	size := v.voxelOptions.Bounds.Size()
	v.voxelOptions.Bounds = geom.Box{Min: grid.Origin, Max: grid.Origin.Add(size)}

	v.changed = nil // they are in the voxels of the old grid
	v.lastStats = time.Time{}
	return true, v.renderable.World.SetGrid(grid)
}

// keepCutInPlace keeps the cutting plane where it is in the scene, when the grid becomes next.
// The plane that the slice view has by default stays in the middle of the grid.
func (v *viewer) keepCutInPlace(next volume.Grid) {
	cut := v.renderOptions.Cut
	if cut.Side == "" {
		return
	}
	axis := strings.Index("xyz", strings.TrimPrefix(cut.Side, "-"))
	voxels := v.renderable.Grid().Local(next.Origin)[axis]
	if voxels == 0 {
		return
	}
	cut.At -= voxels / float64(next.Dims[axis])
	v.setCut(cut)
	if cut.At < 0 || cut.At > 1 {
		v.say(warning, leftPlaneText)
	} else if v.overlay.message.text == leftPlaneText {
		v.clearMessage()
	}
}

// axesWhere names the axes that pass a test, as in "x, z".
func axesWhere(passes func(axis int) bool) string {
	var names []string
	for axis, name := range []string{"x", "y", "z"} {
		if passes(axis) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// followingText tells the user whether the grid follows, and why not.
func (v *viewer) followingText() string {
	f := &v.walk.follower
	tooShort := axesWhere(func(axis int) bool { return f.tooShort[axis] })
	var sentences []string
	switch {
	case v.subject.Scene == nil:
		return "The grid of a file of voxels stays where it is."
	case f.scrolls():
		sentences = append(sentences, "The grid follows you along "+axesWhere(f.scrollsAlong)+".")
	case tooShort == "":
		return "The grid holds the whole scene, so it stays. One that --bounds makes smaller follows you."
	}
	if tooShort != "" {
		const text = "The grid cuts the scene off along %s, and needs %d voxels there to follow you."
		sentences = append(sentences, fmt.Sprintf(text, tooShort, shortestScrollingSide))
	}
	return strings.Join(sentences, " ")
}
