package viewer

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

const (
	// longestTick is the most seconds that one frame advances an animation or a walk, however slow it was.
	longestTick = 0.5

	// shortestLoop stands in for a duration of 0, which time cannot wrap around.
	shortestLoop = 1e-9
)

// advance moves the animation on by the time that has passed, and gives the world the new pose.
func (v *viewer) advance() error {
	elapsed := min(time.Since(v.lastTick).Seconds(), longestTick)
	loop := max(v.voxelOptions.Animation.Duration(), shortestLoop)
	v.time = math.Mod(v.time+elapsed, loop)
	v.lastTick = time.Now()

	pose, err := v.subject.Scene.Pose(v.voxelOptions.Animation, v.time)
	if err != nil {
		return err
	}
	return v.renderable.World.SetPose(pose)
}

func (v *viewer) playState() string {
	switch {
	case v.voxelOptions.Animation == nil:
		return ""
	case v.playing:
		return "playing"
	default:
		return fmt.Sprintf("at %.2f s", v.time)
	}
}

func (v *viewer) playOrPause() {
	if v.voxelOptions.Animation == nil {
		v.say(info, "There is no animation to play.")
		return
	}
	v.playing = !v.playing
	v.lastTick = time.Now()
	v.lastStats = time.Time{}
}

// animationState returns the animation's name, or its index if it has none.
func (v *viewer) animationState() string {
	animation := v.voxelOptions.Animation
	if animation == nil {
		return ""
	}
	if name := cli.ForTerminal(animation.Name); name != "" {
		return name
	}
	return strconv.Itoa(slices.Index(v.subject.Scene.Animations, animation))
}

func (v *viewer) nextAnimation(ctx context.Context, direction int) error {
	if v.voxelOptions.Animation == nil || len(v.subject.Scene.Animations) < 2 {
		v.say(info, "There is no other animation.")
		return nil
	}
	return v.changeVoxelOptions(ctx, func(o *engine.Options) {
		o.Animation = cycle(v.subject.Scene.Animations, o.Animation, direction)
	})
}
