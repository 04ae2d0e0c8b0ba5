package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// cutSteps is how many presses take the cutting plane through the grid.
const cutSteps = 32

var middleCut = engine.Cut{Side: "z", At: 0.5}

// binding is a key, or a pair of them, and its line in the overlay.
type binding struct {
	key, back string // the second does what Shift and the first do
	label     string
	does      string
	state     func(*viewer) string // or nil

	// act takes 1, or -1 for the other way.
	act func(v *viewer, ctx context.Context, step int)
}

func bindings() []binding {
	return []binding{
		{"q", "", "Q", "triangles", shows(engine.MeshPart), toggle(engine.MeshPart)},
		{"w", "", "W", "voxels", shows(engine.VoxelPart), toggle(engine.VoxelPart)},
		{"e", "", "E", "subdivide the tree", (*viewer).treeState, (*viewer).subdivide},
		{"v", "", "V", "view", (*viewer).viewName, (*viewer).nextView},
		{"c", "", "C", "cutting plane", func(v *viewer) string { return cmp.Or(v.cut().Side, "off") }, (*viewer).nextCut},
		{"right", "left", "← →", "move the plane", (*viewer).cutState, (*viewer).moveCut},
		{"up", "down", "↑ ↓", "resolution", func(v *viewer) string { return fmt.Sprint(v.resolution()) }, (*viewer).nextResolution},
		{"s", "", "S", "surface", ofModel(func(o engine.Options) string { return string(cmp.Or(o.Surface, engine.Conservative)) }), (*viewer).nextSurface},
		{"f", "", "F", "fill", ofModel(func(o engine.Options) string { return string(cmp.Or(o.Fill, "none")) }), (*viewer).nextFill},
		{"m", "", "M", "method", ofModel(func(o engine.Options) string { return string(cmp.Or(o.Method, engine.Hybrid)) }), (*viewer).nextMethod},
		{"n", "", "N", "slices", (*viewer).slicesState, (*viewer).nextSlices},
		{"g", "", "G", "their spacing", (*viewer).spacingState, (*viewer).nextSpacing},
		{"i", "", "I", "solid slicemap", func(v *viewer) string { return onOrOff(v.look.Slicemap.Solid) }, (*viewer).toggleSolid},
		{"space", "", "Space", "play or pause", (*viewer).playState, (*viewer).playOrPause},
		{"a", "", "A", "animation", (*viewer).animationState, (*viewer).nextAnimation},
		{"o", "", "O", "orthographic", func(v *viewer) string { return onOrOff(v.camera.Orthographic) }, func(v *viewer, _ context.Context, _ int) {
			v.camera.Orthographic, v.changed = !v.camera.Orthographic, true
		}},
		{"r", "", "R", "reframe", nil, func(v *viewer, _ context.Context, _ int) { v.reframe() }},
		{"p", "", "P", "save a screenshot", nil, func(v *viewer, ctx context.Context, _ int) { v.tolerate(v.screenshot(ctx)) }},
		{"x", "", "X", "export the volume", func(v *viewer) string { return v.Export }, func(v *viewer, ctx context.Context, _ int) { v.tolerate(v.export(ctx)) }},
		{"h", "", "H", "hide this panel", nil, func(v *viewer, _ context.Context, _ int) {
			v.overlay.hidden = !v.overlay.hidden
			v.resize(v.size, v.density)
		}},
		{"escape", "", "Esc", "quit", nil, func(v *viewer, _ context.Context, _ int) { v.quit = true }},
	}
}

func (v *viewer) press(ctx context.Context, key string, shift bool) {
	for _, b := range bindings() {
		if key != "" && (key == b.key || key == b.back) {
			step := 1
			if shift != (key == b.back) {
				step = -1
			}
			v.say(plain, "")
			b.act(v, ctx, step)
		}
	}
}

// after returns the item so many steps after one, round and round. The zero value
// stands for the first.
func after[T comparable](items []T, item T, step int) T {
	return items[(max(slices.Index(items, item), 0)+step+len(items))%len(items)]
}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func ofModel(state func(engine.Options) string) func(*viewer) string {
	return func(v *viewer) string {
		if v.subject.Scene == nil {
			return ""
		}
		return state(v.voxels)
	}
}

func shows(part engine.Parts) func(*viewer) string {
	return func(v *viewer) string { return onOrOff(v.parts()&part != 0) }
}

func setPart(o *engine.RenderOptions, part engine.Parts, on bool) {
	if o.Show, o.Hide = o.Show&^part, o.Hide|part; on {
		o.Show, o.Hide = o.Show|part, o.Hide&^part
	}
}

func toggle(part engine.Parts) func(*viewer, context.Context, int) {
	return func(v *viewer, ctx context.Context, _ int) {
		v.tolerate(v.relook(ctx, func(o *engine.RenderOptions) { setPart(o, part, v.parts()&part == 0) }))
	}
}

// treeDepth returns how many levels have outlines.
func (v *viewer) treeDepth() int {
	if v.parts()&engine.TreePart == 0 {
		return 0
	}
	return v.outlined
}

func (v *viewer) treeState() string {
	if v.treeDepth() == 0 {
		return "off"
	}
	return fmt.Sprint("depth ", v.treeDepth())
}

func (v *viewer) subdivide(ctx context.Context, step int) {
	before := v.treeDepth()
	v.tolerate(v.relook(ctx, func(o *engine.RenderOptions) {
		o.TreeDepth = max(before+step, 0)
		setPart(o, engine.TreePart, o.TreeDepth > 0)
	}))
	if step > 0 && before > 0 && v.treeDepth() == before {
		v.say(plain, "These are the bricks, of 4x4x4 voxels: the tree goes no deeper.")
	}
}

// nextView passes over those that the subject cannot have.
func (v *viewer) nextView(ctx context.Context, step int) {
	views := engine.Views()
	for _, c := range v.layout() {
		if !slices.Contains(views, engine.View(c.Name)) {
			views = append(views, engine.View(c.Name))
		}
	}
	for view := after(views, v.view(), step); view != v.view() && v.running(ctx); view = after(views, view, step) {
		err := v.relook(ctx, func(o *engine.RenderOptions) { o.View, o.Show, o.Hide, o.Shader = view, 0, 0, nil })
		if !errors.Is(err, engine.ErrOptions) && !v.tolerate(err) {
			return
		}
	}
}

func (v *viewer) layout() volume.Layout {
	if v.stage.World == nil {
		return v.subject.Volume.Layout()
	}
	return v.stage.World.Layout()
}

// cut returns the plane that is in force.
func (v *viewer) cut() engine.Cut {
	if v.look.Cut.Side == "" && v.view() == "slice" {
		return middleCut
	}
	return v.look.Cut
}

func (v *viewer) cutState() string {
	if v.cut().Side == "" {
		return ""
	}
	return fmt.Sprintf("%.0f%%", 100*v.cut().At)
}

func (v *viewer) nextCut(_ context.Context, step int) {
	sides := []string{"", "z", "x", "y", "-z", "-x", "-y"}
	if v.view() == "slice" {
		sides = sides[1:]
	}
	v.look.Cut, v.changed = engine.Cut{Side: after(sides, v.cut().Side, step), At: 0.5}, true
}

func (v *viewer) moveCut(_ context.Context, step int) {
	cut := v.cut()
	if cut.Side == "" {
		cut = middleCut
	}
	cut.At = min(max(cut.At+float64(step)/cutSteps, 0), 1)
	v.look.Cut, v.changed = cut, true
}

func (v *viewer) resolution() int {
	dims := v.stage.Grid().Dims
	return slices.Max(dims[:])
}

func (v *viewer) nextResolution(ctx context.Context, step int) {
	v.revoxelize(ctx, func(o *engine.Options) {
		o.Resolution, o.VoxelSize, o.Dims = min(max(int(math.Ldexp(float64(v.resolution()), step)), 1), volume.MaxDim), 0, [3]int{}
	})
}

func (v *viewer) nextSurface(ctx context.Context, step int) {
	surfaces := []engine.Surface{engine.Conservative, engine.Thin}
	if v.voxels.Fill != engine.NoFill {
		surfaces = append(surfaces, engine.NoSurface)
	}
	v.revoxelize(ctx, func(o *engine.Options) {
		if o.Surface = after(surfaces, o.Surface, step); o.Surface == engine.Conservative {
			o.Surface = "" // the slicing methods take no other
		}
	})
}

func (v *viewer) nextFill(ctx context.Context, step int) {
	v.revoxelize(ctx, func(o *engine.Options) {
		o.Fill = after([]engine.Fill{engine.NoFill, engine.Robust, engine.Parity, engine.Flood}, o.Fill, step)
		if o.Fill == engine.NoFill && o.Surface == engine.NoSurface {
			o.Surface = ""
		}
	})
}

// nextMethod passes over those that the device or the other settings rule out.
func (v *viewer) nextMethod(ctx context.Context, step int) {
	before := v.voxels.Method
	for method := after(cli.Methods, before, step); v.voxels.Method == before && method != cmp.Or(before, cli.Methods[0]); method = after(cli.Methods, method, step) {
		if v.revoxelize(ctx, func(o *engine.Options) { o.Method = method }); v.subject.Scene == nil || !v.running(ctx) {
			return
		}
	}
}

func (v *viewer) playState() string {
	switch {
	case v.voxels.Animation == nil:
		return ""
	case v.playing:
		return "playing"
	}
	return fmt.Sprintf("at %.2f s", v.time)
}

func (v *viewer) playOrPause(context.Context, int) {
	if v.voxels.Animation == nil {
		v.say(plain, "There is no animation to play.")
		return
	}
	v.playing, v.lastTick, v.lastCount = !v.playing, time.Now(), time.Time{}
}

func (v *viewer) animationState() string {
	if v.voxels.Animation == nil {
		return ""
	}
	return cmp.Or(cli.Plain(v.voxels.Animation.Name), fmt.Sprint(slices.Index(v.subject.Scene.Animations, v.voxels.Animation)))
}

func (v *viewer) nextAnimation(ctx context.Context, step int) {
	if v.voxels.Animation == nil || len(v.subject.Scene.Animations) < 2 {
		v.say(plain, "There is no other animation.")
		return
	}
	v.revoxelize(ctx, func(o *engine.Options) { o.Animation = after(v.subject.Scene.Animations, o.Animation, step) })
}
