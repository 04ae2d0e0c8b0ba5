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

func (p *PictureFlags) addCameraFlags(c *cobra.Command) {
	camera := &p.Options.Camera
	Flag(c, "azimuth", "DEGREES", fmt.Sprintf("of the camera, to the right of the front (default %g)", p.azimuth),
		Into(&p.azimuth, Number))
	Flag(c, "elevation", "DEGREES", fmt.Sprintf("of the camera, above the horizon (default %g)", p.elevation),
		Into(&p.elevation, between(-90, 90)))
	Flag(c, "zoom", "FACTOR", "move the camera so many times as near", Into(&p.zoom, between(1e-3, 1e6)))
	Flag(c, "eye", "X,Y,Z", "put the camera here, in the scene's units", Into(&p.eye, parsePoint))
	Flag(c, "target", "X,Y,Z", "look at this point (default the middle of the grid)", Into(&p.target, parsePoint))
	Flag(c, "up", "AXIS", "that points up: "+Alternatives(sides)+" (default y)", Into(&camera.Up, parseAxis))
	Complete(c, "up", sides...)
	Flag(c, "fov", "DEGREES", "the picture's height (default 30)", Into(&camera.FieldOfView, between(0.1, 170)))
	c.Flags().BoolVar(&camera.Orthographic, "ortho", false, "use parallel rays")
	c.MarkFlagsMutuallyExclusive("eye", "azimuth")
	c.MarkFlagsMutuallyExclusive("eye", "elevation")
}

// Camera returns the camera that the flags describe, for a picture of box whose width is
// aspect times its height. For a turntable, it stands back far enough for every side.
func (p *PictureFlags) Camera(box geom.Box, aspect float64, turntable bool) (engine.Camera, error) {
	c := p.Options.Camera.Orbit(p.azimuth, p.elevation).Frame(box, aspect)
	toEye := c.Eye.Sub(c.Target)
	if turntable {
		const step = 5 // degrees
		for azimuth := 0.0; azimuth < 180; azimuth += step {
			turned := c.Orbit(azimuth, p.elevation).Frame(box, aspect)
			distance := max(toEye.Len(), distanceAbout(box.Center(), turned, aspect))
			toEye = toEye.Normalize().Mul(distance)
		}
		c.Target = box.Center()
	}
	if p.target != nil {
		c.Target = *p.target
	}
	if p.eye != nil {
		toEye = p.eye.Sub(c.Target)
	}
	c.Eye = c.Target.Add(toEye.Mul(1 / p.zoom))
	if c.Eye == c.Target {
		return c, Usage(errors.New("the camera is at the point that it looks at: give another --eye or --target"))
	}
	return c, nil
}

// PlacesCamera reports whether the flags say more than from which side to look.
func (p *PictureFlags) PlacesCamera() bool { return p.eye != nil || p.target != nil || p.zoom != 1 }

// distanceAbout returns how far from point the camera c must be, to look at point and
// still see all that it sees now.
func distanceAbout(point geom.Vec3, c engine.Camera, aspect float64) float64 {
	right, up, _ := c.Basis()
	shift := c.Target.Sub(point)
	extraHeight := max(math.Abs(shift.Dot(right))/aspect, math.Abs(shift.Dot(up)))
	return c.Eye.Sub(c.Target).Len() + extraHeight/Slope(c)
}

// Slope returns the tangent of half the field of view of c: half the height of what c
// sees at a distance of 1.
func Slope(c engine.Camera) float64 {
	return math.Tan(cmp.Or(c.FieldOfView, engine.DefaultFieldOfView) * math.Pi / 360)
}

// parseAxis parses one of sides as a unit vector.
func parseAxis(text string) (geom.Vec3, error) {
	side, err := OneOf(sides...)(text)
	if err != nil {
		return geom.Vec3{}, err
	}
	letter, isNegative := strings.CutPrefix(side, "-")
	index := strings.Index("xyz", letter)
	var axis geom.Vec3
	axis[index] = 1
	if isNegative {
		axis[index] = -1
	}
	return axis, nil
}

func parsePoint(text string) (*geom.Vec3, error) {
	point, err := Triple(Number)(text)
	return (*geom.Vec3)(&point), err
}
