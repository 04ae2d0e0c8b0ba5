package engine

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// marched is what a plain walk from voxel to voxel meets. It knows of no tree.
type marched struct {
	volume.Hit
	thickness float64 // in voxels
}

func march(v *volume.Volume, ray volume.Ray) (m marched) {
	grid := v.Grid()
	origin, direction := grid.Local(ray.Origin), ray.Direction.Normalize()
	var voxel volume.Coord
	for a := range 3 {
		voxel[a] = int(math.Floor(origin[a]))
	}
	var normal [3]int
	for t, end := 0.0, origin.Len()+grid.Bounds().Size().Len()/grid.VoxelSize; t < end; {
		axis, exit := 0, math.Inf(1)
		for a := range 3 {
			side := float64(voxel[a]) + max(math.Copysign(1, direction[a]), 0)
			if direction[a] != 0 && (side-origin[a])/direction[a] < exit {
				axis, exit = a, (side-origin[a])/direction[a]
			}
		}
		if grid.Contains(voxel) && v.At(voxel[0], voxel[1], voxel[2]) {
			if m.thickness += exit - t; !m.Found {
				m.Hit = volume.Hit{Found: true, Voxel: voxel, Distance: t * grid.VoxelSize, Normal: normal}
			}
		}
		normal = [3]int{}
		normal[axis] = -int(math.Copysign(1, direction[axis]))
		voxel[axis], t = voxel[axis]-normal[axis], exit
	}
	return m
}

// grazes reports whether a ray passes so near a voxel's edge that float32 may decide otherwise.
func grazes(v *volume.Volume, ray volume.Ray, want volume.Hit) bool {
	for side := range 6 {
		beside := ray
		beside.Origin[side/2] += float64(side%2*2-1) * 2e-4 * v.Grid().VoxelSize
		if got := march(v, beside); got.Found != want.Found || got.Voxel != want.Voxel || got.Normal != want.Normal {
			return true
		}
	}
	return false
}

// eachCasterTree runs a test on every branching and on a solid. Their voxels have colours
// that tell neighbours apart, and some are in the overlay.
func eachCasterTree(t *testing.T, test func(*testing.T, *World, *volume.Volume, *rand.Rand)) {
	mottled := func(m *scene.Mesh) *scene.Mesh {
		random := rand.New(rand.NewPCG(1, 2))
		for range m.Positions {
			m.Colors = append(m.Colors, [4]float32{random.Float32(), random.Float32(), random.Float32(), 1})
		}
		return m
	}
	for _, o := range []Options{{Branching: 2}, {Branching: 4}, {Branching: 8}, {Fill: Robust}} {
		t.Run(fmt.Sprint(o.Branching, o.Fill), func(t *testing.T) {
			o.Resolution, o.Channels = 70, channels(volume.Albedo)
			w := newWorld(t, testmesh.Placed(testmesh.Tilted, mottled(testmesh.Ring(.8, .2, .75, 24)), mottled(testmesh.Sphere(geom.Vec3{}, .4, 12))), o)
			stepped(t, w)
			_, err := w.Add(scene.Instance{Mesh: mottled(testmesh.Sphere(geom.Vec3{.4, .3, -.2}, .25, 8))})
			must(t, err)
			test(t, w, stepped(t, w), rand.New(rand.NewPCG(uint64(o.Branching), 6)))
		})
	}
}

func TestTheCasterAgreesWithAPlainWalk(t *testing.T) {
	eachCasterTree(t, func(t *testing.T, w *World, v *volume.Volume, random *rand.Rand) {
		kinds := []string{"from outside", "from inside", "along an axis", "in the plane of two axes"}
		rays := make([]volume.Ray, 2000)
		for i := range rays {
			ray := volume.Ray{Origin: randomVector(random, .35), Direction: randomVector(random, 1)}
			switch axis := random.IntN(3); i % len(kinds) {
			case 0:
				ray.Origin = ray.Origin.Sub(ray.Direction.Normalize().Mul(3))
			case 2:
				ray.Direction[axis], ray.Direction[(axis+1)%3] = 0, 0
				ray.Origin = ray.Origin.Sub(ray.Direction.Normalize().Mul(2 * random.Float64()))
			case 3:
				ray.Direction[axis] = 0
			}
			rays[i] = ray
		}
		hits, err := w.Cast(t.Context(), rays)
		must(t, err)
		found := make([]int, len(kinds))
		for i, got := range hits {
			want := march(v, rays[i]).Hit
			if (got.Found != want.Found || got.Voxel != want.Voxel || got.Normal != want.Normal || math.Abs(got.Distance-want.Distance) > 1e-4) && !grazes(v, rays[i], want) {
				t.Fatalf("%v, %s, hits %v, want %v", rays[i], kinds[i%len(kinds)], got, want)
			}
			if got.Found {
				found[i%len(kinds)]++
			}
		}
		for kind, count := range found {
			if count < 100 || count > 450 {
				t.Errorf("%d of 500 rays %s hit", count, kinds[kind])
			}
		}
	})
}

// rayOf returns the ray through the middle of a pixel.
func rayOf(o RenderOptions, x, y int) volume.Ray {
	c := o.Camera
	right, up, forward := c.Basis()
	pixel := 2 * c.slope() / float64(o.Height)
	across := right.Mul(float64(2*x+1-o.Width) / 2 * pixel).Sub(up.Mul(float64(2*y+1-o.Height) / 2 * pixel))
	if c.Orthographic {
		return volume.Ray{Origin: c.Eye.Add(across.Mul(c.Eye.Sub(c.Target).Len())), Direction: forward}
	}
	return volume.Ray{Origin: c.Eye, Direction: forward.Add(across)}
}

func TestEveryPixelShowsTheVoxelThatAPlainWalkMeets(t *testing.T) {
	eachCasterTree(t, func(t *testing.T, w *World, v *volume.Volume, random *rand.Rand) {
		exhibit := newExhibit(t, v, 0)
		for _, camera := range []Camera{
			{Eye: randomVector(random, 1).Normalize().Mul(3.5)},
			{Eye: geom.Vec3{-.3, .45, .2}, Target: randomVector(random, .1), FieldOfView: 120}, // inside the grid
			{Eye: geom.Vec3{.01, .02, 3}, Target: geom.Vec3{.01, .02, 0}, Orthographic: true},
			{Eye: geom.Vec3{.01, -3, .02}, Target: geom.Vec3{.01, 0, .02}, Orthographic: true},
		} {
			o := RenderOptions{View: volume.Albedo, Camera: camera, Width: 37, Height: 29, Samples: 1}
			ofWorld, ofVolume, found := pictureOf(t, w, o), pictureOf(t, exhibit, o), 0
			for i := range o.Width * o.Height {
				x, y := i%o.Width, i/o.Width
				hit, want := march(v, rayOf(o, x, y)).Hit, backdropAt(o, y)
				if hit.Found {
					row := v.Row(hit.Voxel[0], hit.Voxel[1], hit.Voxel[2])
					want, found = color.RGBA{row[0], row[1], row[2], 255}, found+1
				}
				if a, b := ofWorld.RGBAAt(x, y), ofVolume.RGBAAt(x, y); max(difference(a, want), difference(b, want)) > 1 && !grazes(v, rayOf(o, x, y), hit) {
					t.Fatalf("from %v, pixel %d,%d is %v of the world and %v of its volume, want %v of %v", camera.Eye, x, y, a, b, want, hit)
				}
			}
			if found < 100 || found > 1000 {
				t.Errorf("from %v, %d pixels show a voxel", camera.Eye, found)
			}
		}
	})
}

func TestDensityRisesWithTheThicknessThatAPlainWalkFinds(t *testing.T) {
	eachCasterTree(t, func(t *testing.T, w *World, v *volume.Volume, random *rand.Rand) {
		o := RenderOptions{View: "density", Camera: Camera{Eye: randomVector(random, 1).Normalize().Mul(3.5)}, Width: 32, Height: 32, Samples: 1}
		picture, heats := pictureOf(t, w, o), map[float64]int{}
		for i := range o.Width * o.Height {
			thickness, c := march(v, rayOf(o, i%o.Width, i/o.Width)).thickness, picture.RGBAAt(i%o.Width, i/o.Width)
			if thickness >= 1 {
				heats[thickness] = int(c.R) + int(c.G)
			} else if thickness == 0 && difference(c, backdropAt(o, i/o.Width)) > 1 {
				t.Fatalf("pixel %d meets nothing, and is %v", i, c)
			}
		}
		widest := 0
		for thin, cool := range heats {
			for thick, hot := range heats {
				if widest = max(widest, hot-cool); thick > thin && hot < cool-2 {
					t.Fatalf("a thickness of %v has the heat %d, and %v has %d", thin, cool, thick, hot)
				}
			}
		}
		if widest < 120 {
			t.Errorf("the heats differ by only %d", widest)
		}
	})
}
