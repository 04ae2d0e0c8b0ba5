package viewer

import (
	"context"
	"slices"
)

// The directions in which a key steps through its choices.
const (
	forwards  = 1
	backwards = -1
)

// action is what a key does, going forwards or backwards. The viewer shows its error.
type action func(ctx context.Context, direction int) error

// binding is a key, what it does, and its line in the sidebar.
type binding struct {
	key     string // as [Input.Key] names it
	backKey string // if not empty, a key that does what Shift and key do
	label   string // the keys, as the sidebar names them
	help    string
	state   func() string // the present setting, for the sidebar; may be nil
	act     action
}

// bindings returns every key, in the sidebar's order.
func (v *viewer) bindings() []binding {
	return []binding{
		{key: "q", label: "Q", help: "triangles", state: v.meshState, act: v.toggleMesh},
		{key: "w", label: "W", help: "voxels", state: v.voxelsState, act: v.toggleVoxels},
		{key: "e", label: "E", help: "subdivide the tree", state: v.treeState, act: v.subdivide},
		{key: "t", label: "T", help: "tint what changed", state: v.tintState, act: v.toggleTint},
		{key: "v", label: "V", help: "view", state: v.viewName, act: v.nextView},
		{key: "c", label: "C", help: "cutting plane", state: v.cutSideState, act: v.nextCutSide},
		{key: "right", backKey: "left", label: "← →", help: "move the plane", state: v.cutState, act: v.moveCut},
		{key: "up", backKey: "down", label: "↑ ↓", help: "resolution", state: v.resolutionState, act: v.nextResolution},
		{key: "s", label: "S", help: "surface", state: v.surfaceState, act: v.nextSurface},
		{key: "f", label: "F", help: "fill", state: v.fillState, act: v.nextFill},
		{key: "m", label: "M", help: "method", state: v.methodState, act: v.nextMethod},
		{key: "n", label: "N", help: "slices", state: v.slicesState, act: v.nextSlices},
		{key: "g", label: "G", help: "their spacing", state: v.spacingState, act: v.nextSpacing},
		{key: "i", label: "I", help: "solid slicemap", state: v.solidState, act: v.toggleSolid},
		{key: "space", label: "Space", help: "play or pause", state: v.playState, act: simple(v.playOrPause)},
		{key: "a", label: "A", help: "animation", state: v.animationState, act: v.nextAnimation},
		{key: "k", label: "K", help: "first-person camera", state: v.walkState, act: v.toggleWalk},
		{key: "o", label: "O", help: "orthographic", state: v.orthographicState, act: simple(v.toggleOrthographic)},
		{key: "r", label: "R", help: "reframe", act: simple(v.reframe)},
		{key: "p", label: "P", help: "save a screenshot", act: v.screenshot},
		{key: "x", label: "X", help: "export the volume", state: v.exportState, act: v.export},
		{key: "h", label: "H", help: "hide this panel", act: simple(v.toggleSidebar)},
		{key: "escape", label: "Esc", help: v.escapeHelp(), act: simple(v.escape)},
	}
}

func (v *viewer) escapeHelp() string {
	if v.isWalking() {
		return "free the mouse, and orbit"
	}
	return "quit"
}

func (v *viewer) escape() {
	if v.isWalking() {
		v.stopWalking()
		return
	}
	v.quit = true
}

// simple makes an action of a function that has no direction and cannot fail.
func simple(do func()) action {
	return func(context.Context, int) error {
		do()
		return nil
	}
}

// press does what key is bound to, if anything. Shift reverses the direction.
func (v *viewer) press(ctx context.Context, key string, shift bool) {
	if key == "" { // a key without a name must not match an empty backKey
		return
	}
	for _, b := range v.bindings() {
		if key != b.key && key != b.backKey {
			continue
		}
		direction := forwards
		if key == b.backKey {
			direction = backwards
		}
		if shift {
			direction = -direction
		}
		v.clearMessage()
		err := b.act(ctx, direction)
		v.showError(err)
	}
}

// cycle returns the choice next to current in a direction, wrapping around at the ends.
// A current that is not among choices, such as an option's zero value, counts as the first.
func cycle[T comparable](choices []T, current T, direction int) T {
	index := max(slices.Index(choices, current), 0)
	return choices[(index+direction+len(choices))%len(choices)]
}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}
