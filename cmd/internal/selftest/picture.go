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

// checkPicture renders red bodies head-on, with one pixel for each column of voxels. A pixel
// must be red if, and only if, its column has a voxel.
func checkPicture(ctx context.Context, eng *engine.Engine) (Figures, error) {
	// From this distance, the field of view just takes in the grid, which reaches from -1 to 1.
	const distance = 2
	options := engine.RenderOptions{
		Camera: engine.Camera{
			Eye:          geom.Vec3{0, 0, distance},
			FieldOfView:  2 * math.Atan(1.0/distance) * 180 / math.Pi,
			Orthographic: true,
		},
		Width:   coarse,
		Height:  coarse,
		Samples: 1,
	}
	return withVoxels(ctx, eng, redBodies(), func(world *engine.World, voxels *volume.Volume) error {
		picture, err := world.Render(ctx, options)
		if err != nil {
			return err
		}
		return compareOutline(picture.Image, voxels)
	})
}

func compareOutline(picture *image.RGBA, voxels *volume.Volume) error {
	var covered [coarse][coarse]bool
	for voxel := range voxels.Voxels() {
		covered[voxel[0]][voxel[1]] = true
	}
	for x := range coarse {
		for y := range coarse {
			row := coarse - 1 - y // a picture's rows run from the top
			pixel := picture.RGBAAt(x, row)
			if isRed(pixel) != covered[x][y] {
				return fmt.Errorf("pixel %d,%d has the colour %v, and a voxel there is %v", x, row, pixel, covered[x][y])
			}
		}
	}
	return nil
}

func isRed(c color.RGBA) bool { return c.R/2 > max(c.G, c.B) }
