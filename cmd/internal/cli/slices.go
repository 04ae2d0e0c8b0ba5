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

func (p *Picture) addSliceFlags(c *cobra.Command) {
	o, flags := &p.Options.Slicemap, c.Flags()
	flags.StringVar(&p.ShaderFile, "shader", "", "run the voxel shader in `FILE`, instead of a view")
	c.MarkFlagsMutuallyExclusive("shader", "view")
	c.MarkFlagsMutuallyExclusive("shader", "show")
	Flag(c, "slices", "N", fmt.Sprintf("of each pixel of a slicemap (default %d)", engine.DefaultSlices), Into(&o.Slices, Whole(2, engine.MaxSlices)))
	Choice(c, &o.Spacing, "spacing", "of a slicemap's slices", Spacings...)
	flags.BoolVar(&o.Solid, "solid", false, "have the view slicemap show the inside")
	Flag(c, "transmittance", "SHARE", fmt.Sprintf("of the light that passes a blocker (default %g)", engine.DefaultTransmittance), Into(&o.Transmittance, fromZero(1)))
	Flag(c, "ior", "INDEX", fmt.Sprintf("of refraction (default %g)", engine.DefaultRefractiveIndex), Into(&o.RefractiveIndex, between(1, 4)))
	Flag(c, "absorption", "A", fmt.Sprintf("of the view refraction, over the grid's longest side (default %d)", engine.DefaultAbsorption), Into(&o.Absorption, fromZero(1e6)))
	Flag(c, "casters", "OBJECT,...", "whose shadow volumes to cull and clamp (default all)", Into(&o.Casters, objects))
	Flag(c, "receivers", "OBJECT,...", "that their shadows matter on (default all)", Into(&o.Receivers, objects))
}

// fromZero parses a number for which the engine's 0 is its default.
func fromZero(most float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		x, err := between(0, most)(text)
		return max(x, 1e-9), err
	}
}

func objects(text string) ([]uint32, error) {
	return List(0, func(item string) (uint32, error) {
		number, err := Whole(0, math.MaxInt32)(item)
		return uint32(number), err
	})(text)
}

// LoadShader compiles the file of --shader, if there is one, into the options.
func (p *Picture) LoadShader(ctx context.Context) (err error) {
	if p.ShaderFile == "" {
		return nil
	}
	if info, err := os.Stat(p.ShaderFile); err == nil && info.Size() > mostShaderBytes {
		return fmt.Errorf("%s has %s, too much for a voxel shader", p.ShaderFile, Bytes(info.Size()))
	}
	if p.ShaderSource, err = os.ReadFile(p.ShaderFile); err == nil {
		p.Options.Shader, err = engine.CompileVoxelShader(ctx, p.ShaderFile, string(p.ShaderSource))
	}
	return err
}

// AlphaFor cuts the holes of masks for the view transmittance, unless the flags have
// chosen, or leaves would cast the shadows of their cards.
func AlphaFor(chosen engine.Alpha, view engine.View) engine.Alpha {
	if chosen == "" && view == "transmittance" {
		return engine.AlphaCut
	}
	return chosen
}
