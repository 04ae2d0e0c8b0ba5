package viewer

// The keys that place the cutting plane.

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine"
)

// cutSteps is how many presses take the cutting plane through the grid.
const cutSteps = 32

// middleCut is the plane of the slice view, until the user chooses another.
var middleCut = engine.Cut{Side: "z", At: 0.5}

// cut returns the plane that is in force. Its Side is "" if there is none.
func (v *viewer) cut() engine.Cut {
	if v.renderOptions.Cut.Side == "" && v.view() == sliceView {
		return middleCut
	}
	return v.renderOptions.Cut
}

func (v *viewer) setCut(cut engine.Cut) {
	v.renderOptions.Cut = cut
	v.needsRender = true
}

func (v *viewer) cutSideState() string {
	return cmp.Or(v.cut().Side, "off")
}

func (v *viewer) nextCutSide(_ context.Context, direction int) error {
	sides := []string{"", "z", "x", "y", "-z", "-x", "-y"}
	if v.view() == sliceView { // it always has a plane
		sides = sides[1:]
	}
	v.setCut(engine.Cut{Side: cycle(sides, v.cut().Side, direction), At: middleCut.At})
	return nil
}

func (v *viewer) cutState() string {
	if v.cut().Side == "" {
		return ""
	}
	if v.cut().At < 0 || v.cut().At > 1 {
		return "outside"
	}
	return fmt.Sprintf("%.0f%%", 100*v.cut().At)
}

func (v *viewer) moveCut(_ context.Context, direction int) error {
	cut := v.cut()
	if cut.Side == "" {
		cut = middleCut
	}
	cut.At = clamp(cut.At+float64(direction)/cutSteps, 0, 1)
	v.setCut(cut)
	return nil
}
