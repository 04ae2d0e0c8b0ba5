package selftest

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// headOn looks at the grid along -z. A picture that is coarse pixels wide then has one pixel for
// each column of voxels: from this distance, the field of view just takes in -1 to 1.
var headOn = engine.Camera{Eye: geom.Vec3{0, 0, 2}, FieldOfView: 2 * math.Atan(0.5) * 180 / math.Pi, Orthographic: true}

// checkVoxelPicture wants a pixel to be red if, and only if, its column has a red voxel.
func checkVoxelPicture(ctx context.Context, eng *engine.Engine) (Figures, error) {
	return checkOutline(ctx, eng, engine.RenderOptions{}, 1)
}

// checkTrianglePicture allows for the columns that the triangles touch, but not at their centres.
func checkTrianglePicture(ctx context.Context, eng *engine.Engine) (Figures, error) {
	return checkOutline(ctx, eng, engine.RenderOptions{Show: engine.MeshPart, Hide: engine.VoxelPart}, 0.85)
}

// checkOutline renders red bodies. Only the pixels whose columns have voxels may be red, and at
// least leastShare of those must be.
func checkOutline(ctx context.Context, eng *engine.Engine, options engine.RenderOptions, leastShare float64) (Figures, error) {
	options.Camera = headOn
	options.Width = coarse
	options.Height = coarse
	options.Samples = 1
	return withVoxels(ctx, eng, redBodies(), coloured, func(world *engine.World, voxels *volume.Volume) error {
		picture, err := world.Render(ctx, options)
		if err != nil {
			return err
		}
		return compareOutline(picture.Image, voxels, leastShare)
	})
}

func compareOutline(picture *image.RGBA, voxels *volume.Volume, leastShare float64) error {
	covered := map[image.Point]bool{}
	for voxel := range voxels.Voxels() {
		covered[image.Pt(voxel[0], coarse-1-voxel[1])] = true // a picture's rows run from the top
	}
	red := 0
	for x := range coarse {
		for y := range coarse {
			if !isRed(picture.RGBAAt(x, y)) {
				continue
			}
			if !covered[image.Pt(x, y)] {
				return fmt.Errorf("pixel %d,%d shows a body, and there is none", x, y)
			}
			red++
		}
	}
	if float64(red) < leastShare*float64(len(covered)) {
		return fmt.Errorf("%d pixels show a body, and the bodies cover %d", red, len(covered))
	}
	return nil
}

// checkSlicemap wants the solid slices of each pixel to be as thick as the filled voxels of its column.
func checkSlicemap(ctx context.Context, eng *engine.Engine) (Figures, error) {
	// Each surface may cost a voxel. A pixel that grazes an outline may differ by more.
	const toleranceInVoxels, mostGrazing = 3, 8
	solid := engine.Options{Resolution: coarse, Fill: engine.Robust, Surface: engine.NoSurface}
	options := engine.SlicemapOptions{Camera: headOn, Width: coarse, Height: coarse}
	options.Volumes = []engine.BitVolume{{Bits: engine.SolidBits}}
	return withVoxels(ctx, eng, closedBodies(), solid, func(world *engine.World, voxels *volume.Volume) error {
		slicemap, err := world.Slicemap(ctx, options)
		if err != nil {
			return err
		}
		var filled [coarse][coarse]float64
		for voxel := range voxels.Voxels() {
			filled[voxel[0]][coarse-1-voxel[1]]++
		}
		wrong := 0
		for x := range coarse {
			for y := range coarse {
				thickness := slicemap.Thickness(0, x, y) / voxels.Grid().VoxelSize
				if math.Abs(thickness-filled[x][y]) > toleranceInVoxels {
					wrong++
				}
			}
		}
		if wrong > mostGrazing {
			return fmt.Errorf("in %d pixels, the slicemap and the voxels differ in thickness", wrong)
		}
		return nil
	})
}

func isRed(c color.RGBA) bool { return c.R/2 > max(c.G, c.B) }
