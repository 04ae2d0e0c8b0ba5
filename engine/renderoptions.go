package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/vk"
)

// The defaults of [RenderOptions].
const (
	DefaultWidth   = 1024
	DefaultHeight  = 768
	DefaultSamples = 8
)

// View is a way to picture voxels: one of [Views], or the name of a channel of your own.
type View string

// Views returns the built-in views. The first is the default.
func Views() (views []View) {
	for _, v := range render.Views {
		views = append(views, View(v.Name))
	}
	return views
}

// Channel returns the name of the channel that the view cannot do without, or "".
func (v View) Channel() string {
	view, _ := render.Find(string(v))
	return view.Channel
}

// Parts returns what the view shows unless told otherwise. A view without parts draws the
// whole picture itself, and [RenderOptions.Show] cannot add to it.
func (v View) Parts() Parts {
	view, _ := render.Find(string(v))
	return Parts(view.Parts)
}

// Parts is a set of things that a picture shows together. Combine them with |.
type Parts int

// The parts.
const (
	VoxelPart = Parts(render.Voxels) // the voxels
	MeshPart  = Parts(render.Mesh)   // the triangles, which only a [World] has
	TreePart  = Parts(render.Tree)   // the outlines of the nodes
)

// Cut is a plane that takes away the voxels on one side of it. The zero Cut takes none,
// except that the slice view then cuts along z through the middle.
type Cut struct {
	// Side is the side that is taken away: "x", "y" or "z" for the greater coordinates,
	// and "-x", "-y" or "-z" for the lesser.
	Side string

	// At is where the plane is, from 0 at the grid's origin to 1 at its far side.
	At float64
}

var cutNormals = map[string][3]int{
	"":  {},
	"x": {1, 0, 0}, "-x": {-1, 0, 0},
	"y": {0, 1, 0}, "-y": {0, -1, 0},
	"z": {0, 0, 1}, "-z": {0, 0, -1},
}

// RenderOptions say what picture to make. The zero RenderOptions are the defaults.
type RenderOptions struct {
	View   View
	Camera Camera
	Cut    Cut

	// Stage, unless nil, keeps the floor and the sun in one place while the camera turns
	// and the grid moves.
	Stage *Stage

	// Shader, unless nil, draws the picture in place of a view.
	Shader *VoxelShader

	// Slicemap tunes Shader, and the views that read slicemaps.
	Slicemap SliceOptions

	// Show adds to the view's own [View.Parts], and Hide takes from them.
	Show, Hide Parts

	// Tint, unless empty, has boxes to colour magenta, such as those of [World.Changed].
	// What lies outside the grid is left out. The tint has at most 128 cells along each axis of
	// the box around all boxes, and a box that is not aligned to them grows to whole cells.
	// Only a view that has [View.Parts] can be tinted.
	Tint []VoxelBox

	// TreeDepth is how many levels below the root get outlines, down to the bricks at
	// most. Zero takes as many as are easy to read.
	TreeDepth int

	Width, Height int // in pixels
	Samples       int // for each pixel; more of them smooth the edges and the shadows

	// Refine adds the samples to those of the last picture, if nothing but Tint has changed.
	Refine bool

	// OnDevice leaves [Picture.Image] nil, which spares copying it to the host.
	OnDevice bool
}

// Validate returns an error that matches [ErrOptions] if nothing could be rendered with o.
func (o RenderOptions) Validate() error {
	const allParts = VoxelPart | MeshPart | TreePart
	namedParts := o.Show | o.Hide
	_, sideIsKnown := cutNormals[o.Cut.Side]
	switch {
	case o.Width < 0 || o.Height < 0:
		return invalid("the picture is %dx%d pixels: neither may be negative", o.Width, o.Height)
	case o.Samples < 0 || o.TreeDepth < 0:
		return invalid("there are %d samples and a tree depth of %d: neither may be negative", o.Samples, o.TreeDepth)
	case (namedParts &^ allParts) != 0:
		return invalid("unknown parts %d to show or hide", namedParts)
	case o.Show != 0 && o.View.Parts() == 0:
		return invalid("the view %s cannot show anything else with it", o.View)
	case !sideIsKnown:
		return invalid("the cut takes the side %q: use x, y, z, -x, -y or -z", o.Cut.Side)
	case !(o.Cut.At >= 0 && o.Cut.At <= 1):
		return invalid("the cut is at %v: use 0 to 1", o.Cut.At)
	}
	return cmp.Or(o.Camera.validate(), o.Stage.validate(), o.Slicemap.validate(), o.validateShader(), o.validateTint())
}

// resolve checks the options against what they are to picture, and fills in the defaults.
func (o RenderOptions) resolve(subject *render.Subject, limits vk.Limits) (render.Options, error) {
	if err := o.Validate(); err != nil {
		return render.Options{}, err
	}
	view, err := o.findView(subject)
	if err != nil {
		return render.Options{}, err
	}
	resolved := render.Options{
		View:      view,
		Parts:     (view.Parts | render.Parts(o.Show)) &^ render.Parts(o.Hide),
		Cut:       view.Cut,
		Slices:    o.Slicemap.resolve(),
		Tint:      windowsIn(subject.Grid, o.Tint),
		Width:     cmp.Or(o.Width, DefaultWidth),
		Height:    cmp.Or(o.Height, DefaultHeight),
		Samples:   cmp.Or(o.Samples, DefaultSamples),
		TreeDepth: o.TreeDepth,
		Refine:    o.Refine,
	}
	resolved.Camera = o.Camera.inVoxels(subject.Grid, float64(resolved.Width)/float64(resolved.Height))
	o.Stage.place(&resolved.Camera, o.Camera, subject.Grid)
	if o.Cut.Side != "" {
		resolved.Cut = render.Cut{Normal: cutNormals[o.Cut.Side], At: o.Cut.At}
	}

	needsTriangles := view.NeedsTriangles || (resolved.Parts&render.Mesh) != 0
	if needsTriangles && subject.LoadTriangles == nil {
		return render.Options{}, invalid("a volume has no triangles to show or to make this view from: use the model")
	}
	if err := render.CheckSize(limits, resolved.Width, resolved.Height); err != nil {
		return render.Options{}, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	if needsTriangles {
		if err := subject.LoadTriangles(); err != nil {
			return render.Options{}, err
		}
	}
	if view.NeedsTriangles {
		return resolved, o.checkObjectsAndLight(subject)
	}
	return resolved, nil
}

// findView returns an error if subject lacks the view's channel.
func (o RenderOptions) findView(subject *render.Subject) (render.View, error) {
	if o.Shader != nil {
		return render.ShaderView(o.Shader.compiled), nil
	}
	view, builtIn := render.Find(string(o.View))
	_, _, hasChannel := subject.Layout.Find(view.Channel)
	if !builtIn && !hasChannel {
		return view, invalid("unknown view %q: use %s", o.View, strings.Join(viewNames(subject), ", "))
	}
	if view.Channel != "" && !hasChannel {
		return view, invalid("the voxels have no %s channel to view: voxelize with it", view.Channel)
	}
	return view, nil
}

// viewNames returns the built-in views, and then the other channels of subject.
func viewNames(subject *render.Subject) (names []string) {
	for _, v := range render.Views {
		names = append(names, v.Name)
	}
	for _, c := range subject.Layout {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}
