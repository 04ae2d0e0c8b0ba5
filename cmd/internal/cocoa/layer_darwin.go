package cocoa

import (
	"errors"
	"fmt"

	"github.com/ebitengine/purego"
	"github.com/ebitengine/purego/objc"
)

const quartzCore = "/System/Library/Frameworks/QuartzCore.framework/QuartzCore"

// Layer is a CAMetalLayer. Its window owns it.
type Layer uintptr

// AddLayer fills window, an NSWindow, with a new layer. It must be called from the
// program's first thread.
func AddLayer(window uintptr) (Layer, error) {
	if _, err := purego.Dlopen(quartzCore, purego.RTLD_NOW|purego.RTLD_GLOBAL); err != nil {
		return 0, fmt.Errorf("loading QuartzCore: %w", err)
	}
	layer := objc.ID(objc.GetClass("CAMetalLayer")).Send(objc.RegisterName("new"))
	if layer == 0 {
		return 0, errors.New("this Mac cannot make a Metal layer")
	}
	defer layer.Send(objc.RegisterName("release")) // the view keeps it

	view := objc.ID(window).Send(objc.RegisterName("contentView"))
	view.Send(objc.RegisterName("setLayer:"), layer)
	view.Send(objc.RegisterName("setWantsLayer:"), true)
	return Layer(layer), nil
}

// SetScale says how many pixels of the layer make one of the screen's points. It must be
// called from the program's first thread.
func (l Layer) SetScale(scale float64) {
	objc.ID(l).Send(objc.RegisterName("setContentsScale:"), scale)
}
