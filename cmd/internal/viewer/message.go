package viewer

import (
	"context"
	"errors"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/vk"
)

const voxelizingText = "Voxelizing…"

// severity chooses the colour of a message.
type severity int

const (
	info severity = iota
	warning
	failure
)

// message is what the bar at the foot of the picture says. Without text, there is no bar.
type message struct {
	severity severity
	text     string
}

// say puts text in the message bar. Every message comes through here, so that the
// library's errors and warnings, and any name from a file, pass through [cli.ForTerminal].
func (v *viewer) say(severity severity, text string) {
	v.overlay.message = message{severity: severity, text: cli.ForTerminal(text)}
	v.needsPresent = true
}

func (v *viewer) clearMessage() {
	v.say(info, "")
}

// announce shows text at once, before work that takes a while. The next frame removes it.
func (v *viewer) announce(text string) {
	v.say(info, text)
	if v.picture != nil && v.visible() {
		v.present()
	}
	v.clearMessage()
}

// showError shows and logs an error that the viewer can live with. An error of the device
// ends the run instead. A cancellation and a nil err are ignored.
func (v *viewer) showError(err error) {
	if err == nil || errors.Is(err, context.Canceled) {
		return
	}
	if errors.Is(err, vk.ErrDeviceLost) || errors.Is(err, vk.ErrValidation) {
		v.fail(err)
		return
	}
	cli.Warn(v.Log, err.Error())
	v.say(failure, err.Error())
}

// fail ends the run with err, unless an earlier error has. A nil err is ignored.
func (v *viewer) fail(err error) {
	if v.err == nil {
		v.err = err
	}
}

// failUnlessCancelled is like fail, but ignores an err that only says that ctx has ended.
func (v *viewer) failUnlessCancelled(ctx context.Context, err error) {
	cancelled := ctx.Err() != nil && errors.Is(err, ctx.Err())
	if !cancelled {
		v.fail(err)
	}
}
