package viewer

import "context"

// updateWorld steps the world if the animation plays, or the grid has to follow the camera.
func (v *viewer) updateWorld(ctx context.Context) {
	err := v.stepIfChanged(ctx)
	if err == nil || ctx.Err() != nil {
		return
	}
	restartAt := v.time
	if v.playing {
		restartAt = 0 // the pose may be the cause
	}
	v.playing = false
	v.showError(err)

	// A world that has failed is of no more use, so make a new one.
	err = v.rebuild(ctx, v.subject, v.settings, restartAt)
	v.failUnlessCancelled(ctx, err)
}

func (v *viewer) stepIfChanged(ctx context.Context) error {
	scrolled, err := v.followEye()
	if err != nil {
		return err
	}
	if !scrolled && !v.playing {
		return nil
	}
	v.needsRender = true
	if v.playing {
		err = v.advance()
		if err != nil {
			return err
		}
	}
	world := v.renderable.World
	err = world.Step(ctx)
	if err != nil {
		return err
	}
	err = world.Wait(ctx)
	if err != nil {
		return err
	}
	v.noteChanged(world.Changed())
	return nil
}
