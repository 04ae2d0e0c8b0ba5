package engine

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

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

// Views returns the views. The first is the default.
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

// Parts returns what the view shows unless told otherwise. One that has none cannot
// show anything else with it.
func (v View) Parts() Parts {
	view, _ := render.Find(string(v))
	return Parts(view.Parts)
}

// Parts is a set of things that a picture shows together.
type Parts int

// The parts.
const (
	VoxelPart = Parts(render.Voxels)
	MeshPart  = Parts(render.Mesh) // the triangles, which only a [World] has
	TreePart  = Parts(render.Tree) // the outlines of the nodes
)

// Cut is a plane that takes away the voxels on one side. The zero Cut takes none,
// except that the slice view then cuts along z through the middle.
type Cut struct {
	Side string  // that goes: "x", "y" or "z" for the greater values, and "-x", "-y" or "-z"
	At   float64 // from 0 at the grid's origin to 1 at its far side
}

var cutNormals = map[string][3]int{"": {}, "x": {1, 0, 0}, "y": {0, 1, 0}, "z": {0, 0, 1}, "-x": {-1, 0, 0}, "-y": {0, -1, 0}, "-z": {0, 0, -1}}

// RenderOptions say what picture to make. The zero RenderOptions are the defaults.
type RenderOptions struct {
	View   View
	Camera Camera
	Cut    Cut

	// Shader, unless nil, draws the picture in place of a view.
	Shader   *VoxelShader
	Slicemap SliceOptions

	// Show adds to the view's own [View.Parts], and Hide takes from them.
	Show, Hide Parts

	// TreeDepth is how many levels below the root get outlines, down to the bricks at
	// most. Zero takes as many as are easy to read.
	TreeDepth int

	Width, Height int // in pixels
	Samples       int // for each pixel: more smooth the edges and the shadows

	// Refine adds the samples to those of the last picture, if nothing else has changed.
	Refine bool

	// OnDevice leaves [Picture.Image] nil, which spares copying it.
	OnDevice bool
}

// Picture is what a render has made.
type Picture struct {
	Image *image.RGBA

	// Buffer has the same bytes on the device, until the next render that is not cancelled.
	Buffer *vk.Buffer

	Samples   int           // of each pixel, with those that were refined
	TreeDepth int           // that outlines have, or would have had
	Rays      int64         // from the camera in this render; shadows take up to two more each
	Duration  time.Duration // from the finished tree to the finished picture
	Passes    []PassTime
	Casters   []Caster // that the view shadow-volumes shows
}

// Validate returns an error that matches [ErrOptions] if nothing could be rendered with o.
func (o RenderOptions) Validate() error {
	_, knownSide := cutNormals[o.Cut.Side]
	switch {
	case o.Width < 0 || o.Height < 0:
		return invalid("the picture is %dx%d pixels: neither may be negative", o.Width, o.Height)
	case o.Samples < 0 || o.TreeDepth < 0:
		return invalid("there are %d samples and a tree depth of %d: neither may be negative", o.Samples, o.TreeDepth)
	case (o.Show|o.Hide)&^(VoxelPart|MeshPart|TreePart) != 0:
		return invalid("unknown parts %d to show or hide", o.Show|o.Hide)
	case o.Show != 0 && o.View.Parts() == 0:
		return invalid("the view %s cannot show anything else with it", o.View)
	case !knownSide:
		return invalid("the cut takes the side %q: use x, y, z, -x, -y or -z", o.Cut.Side)
	case !(o.Cut.At >= 0 && o.Cut.At <= 1):
		return invalid("the cut is at %v: use 0 to 1", o.Cut.At)
	}
	return cmp.Or(o.Camera.validate(), o.Slicemap.validate(), o.validateShader())
}

// complete checks the options against what they are to picture, and fills in the defaults.
func (o RenderOptions) complete(s *render.Subject, limits vk.Limits) (all render.Options, err error) {
	if err := o.Validate(); err != nil {
		return all, err
	}
	view, listed := o.view()
	all = render.Options{
		View: view, Parts: (view.Parts | render.Parts(o.Show)) &^ render.Parts(o.Hide), Cut: view.Cut, TreeDepth: o.TreeDepth, Refine: o.Refine,
		Width: cmp.Or(o.Width, DefaultWidth), Height: cmp.Or(o.Height, DefaultHeight), Samples: cmp.Or(o.Samples, DefaultSamples),
	}
	if all.Camera = o.Camera.on(s.Grid, float64(all.Width)/float64(all.Height)); o.Cut.Side != "" {
		all.Cut = render.Cut{Normal: cutNormals[o.Cut.Side], At: o.Cut.At}
	}
	_, _, hasChannel := s.Layout.Find(view.Channel)
	switch {
	case !listed && !hasChannel:
		return all, invalid("unknown view %q: use %s", o.View, strings.Join(viewsOf(s), ", "))
	case view.Channel != "" && !hasChannel:
		return all, invalid("the voxels have no %s channel to view: voxelize with it", view.Channel)
	case !s.HasTriangles && (view.NeedsTriangles || all.Parts&render.Mesh != 0):
		return all, invalid("a volume has no triangles to show or to make this view from: use the model")
	}
	if err := render.CheckSize(limits, all.Width, all.Height); err != nil {
		return all, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	all.Slices, err = o.completeSlices(s, view)
	return all, err
}

func viewsOf(s *render.Subject) (names []string) {
	for _, v := range render.Views {
		names = append(names, v.Name)
	}
	for _, c := range s.Layout {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

func takePicture(ctx context.Context, r *render.Renderer, s *render.Subject, options RenderOptions) (*Picture, error) {
	o, err := options.complete(s, r.Pipelines.Device.Info().Limits)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	result, err := r.Render(ctx, s, o)
	if err != nil {
		return nil, err
	}
	p := &Picture{
		Buffer: r.Pixels, Casters: castersOf(result.Verdicts, s.Grid), Samples: result.Samples, TreeDepth: result.TreeDepth,
		Rays: int64(o.Width) * int64(o.Height) * int64(o.Samples), Duration: time.Since(start), Passes: addTimes(nil, result.Timings),
	}
	if options.OnDevice {
		return p, nil
	}
	p.Image = image.NewRGBA(image.Rect(0, 0, o.Width, o.Height))
	if err := p.Buffer.Read(0, p.Image.Pix); err != nil {
		return nil, err
	}
	return p, nil
}
