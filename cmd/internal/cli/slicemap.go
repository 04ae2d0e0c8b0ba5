package cli

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/engine"
)

// Spacings are the values of --spacing.
var Spacings = []engine.Spacing{engine.Uniform, engine.Logarithmic, engine.Refined}

// mostShaderBytes tells a voxel shader from a model that was named by mistake.
const mostShaderBytes = 1 << 20

func (p *PictureFlags) addSlicemapFlags(c *cobra.Command) {
	o := &p.Options.Slicemap
	c.Flags().StringVar(&p.ShaderFile, "shader", "", "run the voxel shader in `FILE`, instead of a view")
	c.MarkFlagsMutuallyExclusive("shader", "view")
	c.MarkFlagsMutuallyExclusive("shader", "show")
	Flag(c, "slices", "N", fmt.Sprintf("of each pixel of a slicemap (default %d)", engine.DefaultSlices),
		Into(&o.Slices, Whole(2, engine.MaxSlices)))
	Choice(c, &o.Spacing, "spacing", "of a slicemap's slices", Spacings...)
	c.Flags().BoolVar(&o.Solid, "solid", false, "have the view slicemap show the inside")
	Flag(c, "transmittance", "SHARE",
		fmt.Sprintf("of the light that passes a blocker (default %g)", engine.DefaultTransmittance),
		Into(&o.Transmittance, fromZeroTo(1)))
	Flag(c, "ior", "INDEX", fmt.Sprintf("of refraction (default %g)", engine.DefaultRefractiveIndex),
		Into(&o.RefractiveIndex, between(1, 4)))
	Flag(c, "absorption", "A",
		fmt.Sprintf("of the view refraction, over the grid's longest side (default %d)", engine.DefaultAbsorption),
		Into(&o.Absorption, fromZeroTo(1e6)))
	Flag(c, "casters", "OBJECT,...", "whose shadow volumes to cull and clamp (default all)",
		Into(&o.Casters, List(AnyCount, parseObject)))
	Flag(c, "receivers", "OBJECT,...", "that their shadows matter on (default all)",
		Into(&o.Receivers, List(AnyCount, parseObject)))
}

// fromZeroTo returns a parser of numbers from 0 to most, for an option in which 0 would
// ask for the engine's default.
func fromZeroTo(most float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		x, err := between(0, most)(text)
		return max(x, nearlyZero), err
	}
}

func parseObject(text string) (uint32, error) {
	number, err := Whole(0, math.MaxInt32)(text)
	return uint32(number), err
}

// LoadShader reads p.ShaderFile, unless that is "", into p.ShaderSource, and compiles it
// into p.Options.Shader.
func (p *PictureFlags) LoadShader(ctx context.Context) error {
	if p.ShaderFile == "" {
		return nil
	}
	info, err := os.Stat(p.ShaderFile) // if it fails, so will reading
	if err == nil && info.Size() > mostShaderBytes {
		return fmt.Errorf("%s has %s, too much for a voxel shader", p.ShaderFile, Bytes(info.Size()))
	}
	p.ShaderSource, err = os.ReadFile(p.ShaderFile)
	if err != nil {
		return err
	}
	p.Options.Shader, err = engine.CompileVoxelShader(ctx, p.ShaderFile, string(p.ShaderSource))
	return err
}

// AlphaFor returns the alpha mode for a picture in view: chosen, the value of --alpha, if
// there is one. Otherwise the view transmittance cuts the holes of masks, so that leaves
// do not cast the shadows of their whole cards.
func AlphaFor(chosen engine.Alpha, view engine.View) engine.Alpha {
	if chosen == "" && view == "transmittance" {
		return engine.AlphaCut
	}
	return chosen
}
