package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// Picture is what the flags say about a picture.
type Picture struct {
	Options engine.RenderOptions // without the camera's place: see [Picture.Camera]

	ShaderFile   string // see [Picture.LoadShader]
	ShaderSource []byte

	azimuth, elevation, zoom float64
	eye, target              *geom.Vec3
}

var (
	parts = map[string]engine.Parts{"voxels": engine.VoxelPart, "mesh": engine.MeshPart, "tree": engine.TreePart}
	sides = []string{"x", "y", "z", "-x", "-y", "-z"}
)

// DefaultPicture returns what no flags say.
func DefaultPicture() Picture {
	p := Picture{zoom: 1}
	p.azimuth, p.elevation = engine.Camera{}.Angles()
	return p
}

// AddFlags adds the flags of a picture, which has a size unless they give another.
func (p *Picture) AddFlags(c *cobra.Command, width, height int) {
	*p = DefaultPicture()
	o := &p.Options
	o.Width, o.Height = width, height
	Flag(c, "view", "WORD", "what to show: "+strings.Join(texts(engine.Views()), ", ")+", or a channel of the model's own", p.setView)
	Complete(c, "view", engine.Views()...)
	Flag(c, "show", "LIST", "what to show with it: voxels, mesh, tree", p.show)
	Complete(c, "show", "voxels", "mesh", "tree")
	Flag(c, "depth", "N", "levels of the tree to outline (default as many as are easy to read)", Into(&o.TreeDepth, Whole(1, 16)))
	Flag(c, "cut", "SIDE[:AT]", "take away the side x, y, z, -x, -y or -z, from a share of the grid on (default 0.5)", Into(&o.Cut, parseCut))
	Flag(c, "size", "WxH", fmt.Sprintf("in pixels (default %dx%d)", width, height), p.setSize)
	Flag(c, "samples", "N", "rays for each pixel; more smooth edges and shadows", Into(&o.Samples, Whole(1, 4096)))
	Flag(c, "azimuth", "DEGREES", fmt.Sprintf("of the camera, to the right of the front (default %g)", p.azimuth), Into(&p.azimuth, Number))
	Flag(c, "elevation", "DEGREES", fmt.Sprintf("of the camera, above the horizon (default %g)", p.elevation), Into(&p.elevation, between(-90, 90)))
	Flag(c, "zoom", "FACTOR", "move the camera so many times as near", Into(&p.zoom, between(1e-3, 1e6)))
	Flag(c, "eye", "X,Y,Z", "put the camera here, in the scene's units", Into(&p.eye, parsePoint))
	Flag(c, "target", "X,Y,Z", "look at this point (default the middle of the grid)", Into(&p.target, parsePoint))
	Flag(c, "up", "AXIS", "that points up: "+Alternatives(sides)+" (default y)", Into(&o.Camera.Up, parseAxis))
	Complete(c, "up", sides...)
	Flag(c, "fov", "DEGREES", "the picture's height (default 30)", Into(&o.Camera.FieldOfView, between(0.1, 170)))
	c.Flags().BoolVar(&o.Camera.Orthographic, "ortho", false, "use parallel rays")
	c.MarkFlagsMutuallyExclusive("eye", "azimuth")
	c.MarkFlagsMutuallyExclusive("eye", "elevation")
	p.addSliceFlags(c)
}

// Camera returns the one that the flags describe, for a picture of a box. For a
// turntable, it stands back far enough for every side.
func (p *Picture) Camera(box geom.Box, aspect float64, turntable bool) (engine.Camera, error) {
	c := p.Options.Camera.Orbit(p.azimuth, p.elevation).Frame(box, aspect)
	back := c.Eye.Sub(c.Target)
	if turntable {
		for turn := 0.0; turn < 180; turn += 5 {
			other := c.Orbit(turn, p.elevation).Frame(box, aspect)
			back = back.Normalize().Mul(max(back.Len(), distanceAbout(box.Center(), other, aspect)))
		}
		c.Target = box.Center()
	}
	if c.Target = *cmp.Or(p.target, &c.Target); p.eye != nil {
		back = p.eye.Sub(c.Target)
	}
	if c.Eye = c.Target.Add(back.Mul(1 / p.zoom)); c.Eye == c.Target {
		return c, Usage(errors.New("the camera is at the point that it looks at: give another --eye or --target"))
	}
	return c, nil
}

// PlacesCamera reports whether the flags say more than from which side to look.
func (p *Picture) PlacesCamera() bool { return p.eye != nil || p.target != nil || p.zoom != 1 }

// distanceAbout returns how far from a point a camera must be, to look at it and still
// see all that it sees now.
func distanceAbout(point geom.Vec3, c engine.Camera, aspect float64) float64 {
	right, up, _ := c.Basis()
	shift := c.Target.Sub(point)
	return c.Eye.Sub(c.Target).Len() + max(math.Abs(shift.Dot(right))/aspect, math.Abs(shift.Dot(up)))/Slope(c)
}

// Slope returns half the height of what a camera sees at a distance of 1.
func Slope(c engine.Camera) float64 {
	return math.Tan(cmp.Or(c.FieldOfView, engine.DefaultFieldOfView) * math.Pi / 360)
}

func (p *Picture) setView(text string) error {
	if p.Options.View = engine.View(strings.ToLower(text)); p.Options.View.Channel() != "" {
		p.Options.View = engine.View(strings.ReplaceAll(string(p.Options.View), "-", "_")) // as --channels does
	}
	return nil
}

func (p *Picture) show(text string) error {
	names, err := List(0, OneOf("voxels", "mesh", "tree"))(text)
	for _, name := range names {
		p.Options.Show |= parts[name]
	}
	return err
}

func (p *Picture) setSize(text string) (err error) {
	width, height, _ := strings.Cut(strings.ToLower(text), "x")
	if p.Options.Width, err = Whole(1, 1<<16)(width); err == nil {
		p.Options.Height, err = Whole(1, 1<<16)(height)
	}
	if err != nil {
		return errors.New("give a width and a height, as in 1280x720")
	}
	return nil
}

func parseCut(text string) (cut engine.Cut, err error) {
	side, at, placed := strings.Cut(text, ":")
	if cut.Side, err = OneOf(sides...)(side); err != nil || !placed {
		return engine.Cut{Side: cut.Side, At: 0.5}, err
	}
	cut.At, err = between(0, 1)(at)
	return cut, err
}

func parseAxis(text string) (axis geom.Vec3, err error) {
	side, err := OneOf(sides...)(text)
	if err == nil {
		axis[side[len(side)-1]-'x'] = float64(3 - 2*len(side))
	}
	return axis, err
}

func parsePoint(text string) (*geom.Vec3, error) {
	point, err := Triple(Number)(text)
	return (*geom.Vec3)(&point), err
}

func between(least, most float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		x, err := Number(text)
		if err == nil && (x < least || x > most) {
			err = fmt.Errorf("use a number from %g to %g", least, most)
		}
		return x, err
	}
}
