package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// PictureFlags holds the flags that say how to render a picture.
type PictureFlags struct {
	Options engine.RenderOptions // without the camera's place: see [PictureFlags.Camera]

	// ShowsChanged asks for a tint on what the last step has changed.
	ShowsChanged bool

	ShaderFile   string // see [PictureFlags.LoadShader]
	ShaderSource []byte

	azimuth, elevation, zoom float64
	eye, target              *geom.Vec3 // nil unless their flags were given
}

var (
	partsByName = map[string]engine.Parts{"voxels": engine.VoxelPart, "mesh": engine.MeshPart, "tree": engine.TreePart}
	showChoices = []string{"voxels", "mesh", "tree", "changed"}
	sides       = []string{"x", "y", "z", "-x", "-y", "-z"}
)

// DefaultPictureFlags returns the values for a command line without picture flags.
func DefaultPictureFlags() PictureFlags {
	p := PictureFlags{zoom: 1}
	p.azimuth, p.elevation = engine.Camera{}.Angles()
	return p
}

// AddFlags resets p and adds its flags to c. The picture has width by height pixels,
// unless --size is given.
func (p *PictureFlags) AddFlags(c *cobra.Command, width, height int) {
	*p = DefaultPictureFlags()
	o := &p.Options
	o.Width, o.Height = width, height
	Flag(c, "view", "WORD", "what to show: "+viewChoices(), p.setView)
	Complete(c, "view", engine.Views()...)
	Flag(c, "show", "LIST", "what to show with it: voxels, mesh, tree, changed (tints what a frame has rebuilt)",
		p.addParts)
	Complete(c, "show", showChoices...)
	Flag(c, "depth", "N", "levels of the tree to outline (default as many as are easy to read)",
		Into(&o.TreeDepth, Whole(1, 16)))
	Flag(c, "cut", "SIDE[:AT]", "take away the side x, y, z, -x, -y or -z, from a share of the grid on (default 0.5)",
		Into(&o.Cut, parseCut))
	Flag(c, "size", "WxH", fmt.Sprintf("in pixels (default %dx%d)", width, height), p.setSize)
	Flag(c, "samples", "N", "rays for each pixel; more smooth edges and shadows", Into(&o.Samples, Whole(1, 4096)))
	p.addCameraFlags(c)
	p.addSlicemapFlags(c)
}

// viewChoices lists the values of --view.
func viewChoices() string {
	return strings.Join(toStrings(engine.Views()), ", ") + ", or a channel of the model's own"
}

func (p *PictureFlags) setView(text string) error {
	view := engine.View(strings.ToLower(text))
	if view.Channel() != "" {
		view = engine.View(channelName(string(view)))
	}
	p.Options.View = view
	return nil
}

// addParts parses a value of --show.
func (p *PictureFlags) addParts(text string) error {
	names, err := List(AnyCount, OneOf(showChoices...))(text)
	if err != nil {
		return err
	}
	for _, name := range names {
		if name == "changed" {
			p.ShowsChanged = true
		} else {
			p.Options.Show |= partsByName[name]
		}
	}
	return nil
}

// Validate returns an error if no picture could be made with the flags.
func (p *PictureFlags) Validate() error {
	drawsAlone := p.ShaderFile != "" || p.Options.View.Parts() == 0
	if p.ShowsChanged && drawsAlone {
		return Usage(errors.New("--show changed cannot tint a view of slicemaps or a voxel shader: use another view"))
	}
	return p.Options.Validate()
}

// CheckSubject returns an error if the flags ask for what s does not have.
func (p *PictureFlags) CheckSubject(s Subject) error {
	if p.ShowsChanged && s.Scene == nil {
		return Usage(errors.New("nothing changes in a file of voxels: use --show changed with a model"))
	}
	return nil
}

func (p *PictureFlags) setSize(text string) error {
	parsePixels := Whole(1, 1<<16)
	widthText, heightText, _ := strings.Cut(strings.ToLower(text), "x")
	width, widthErr := parsePixels(widthText)
	height, heightErr := parsePixels(heightText)
	if widthErr != nil || heightErr != nil {
		return errors.New("give a width and a height, as in 1280x720")
	}
	p.Options.Width, p.Options.Height = width, height
	return nil
}

// parseCut parses SIDE[:AT].
func parseCut(text string) (engine.Cut, error) {
	sideText, atText, hasAt := strings.Cut(text, ":")
	side, err := OneOf(sides...)(sideText)
	if err != nil {
		return engine.Cut{}, err
	}
	if !hasAt {
		return engine.Cut{Side: side, At: 0.5}, nil
	}
	at, err := between(0, 1)(atText)
	if err != nil {
		return engine.Cut{}, err
	}
	return engine.Cut{Side: side, At: at}, nil
}
