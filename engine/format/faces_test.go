package format_test

import (
	"maps"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// face is a side of a voxel.
type face struct{ voxel, outward volume.Coord }

// facet is a triangle in voxels, with its colour as 8-bit sRGB.
type facet struct {
	corners [3]geom.Vec3
	color   [3]byte
}

func (f facet) normal() geom.Vec3 {
	return f.corners[1].Sub(f.corners[0]).Cross(f.corners[2].Sub(f.corners[0]))
}

func (f facet) holds(p geom.Vec3) bool {
	for i, from := range f.corners {
		if f.corners[(i+1)%3].Sub(from).Cross(p.Sub(from)).Dot(f.normal()) < 0 {
			return false
		}
	}
	return true
}

// meshOf saves v, and loads the file as a scene.
func meshOf(t volumetest.T, path string, v *volume.Volume) (facets []facet) {
	t.Helper()
	if err := format.SaveVolume(path, v); err != nil {
		t.Fatal(err)
	}
	sc, err := format.LoadScene(path)
	if err != nil {
		t.Fatal(err)
	}
	posed, err := sc.Pose(nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, instance := range posed.Instances {
		mesh := instance.Mesh
		for _, triangle := range mesh.Triangles {
			var f facet
			for i, vertex := range triangle {
				for a, position := range v.Grid().Local(instance.Transform.Point(geom.Widen(mesh.Positions[vertex]))) {
					if f.corners[i][a] = math.Round(position); math.Abs(position-f.corners[i][a]) > 1.0/256 {
						t.Fatalf("a corner lies at %v, between voxels", position)
					}
				}
			}
			for i := 0; i < 3 && len(mesh.Colors) > 0; i++ {
				volume.Channel{Type: volume.SRGB8}.Encode(f.color[:], i, float64(mesh.Colors[triangle[0]][i]))
			}
			facets = append(facets, f)
		}
	}
	return facets
}

// coveredFaces fails if facets cover a face twice.
func coveredFaces(t volumetest.T, facets []facet) map[face][3]byte {
	t.Helper()
	faces := map[face][3]byte{}
	for _, f := range facets {
		outward, box := f.normal().Normalize(), geom.EmptyBox().Extend(f.corners[0]).Extend(f.corners[1]).Extend(f.corners[2])
		// A point of each face that lies on no diagonal.
		within := geom.Vec3{1 / math.Pi, 1 / math.E, 1 / math.Sqrt2}
		size := box.Size()
		width, height, depth := max(int(size[0]), 1), max(int(size[1]), 1), max(int(size[2]), 1)
		for i := range width * height * depth {
			p := box.Min.Add(geom.Vec3{float64(i % width), float64(i / width % height), float64(i / width / height)})
			var covered face
			for a := range 3 {
				covered.outward[a] = int(math.Round(outward[a]))
				covered.voxel[a] = int(p[a]) - max(covered.outward[a], 0)
			}
			if !f.holds(p.Add(within)) {
				continue
			}
			if _, repeated := faces[covered]; repeated {
				t.Fatalf("%v is covered twice", covered)
			}
			faces[covered] = f.color
		}
	}
	return faces
}

func visibleFaces(v *volume.Volume, colored bool) map[face][3]byte {
	_, offset, hasAlbedo := v.Layout().Find(volume.Albedo)
	faces := map[face][3]byte{}
	for c := range v.Voxels() {
		var color [3]byte
		if colored && hasAlbedo {
			color = [3]byte(v.Row(c[0], c[1], c[2])[offset:])
		}
		for _, d := range []volume.Coord{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}} {
			if !v.At(c[0]+d[0], c[1]+d[1], c[2]+d[2]) {
				faces[face{c, d}] = color
			}
		}
	}
	return faces
}

func wantVisibleFaces(t volumetest.T, path string, v *volume.Volume) {
	t.Helper()
	got, want := coveredFaces(t, meshOf(t, path, v)), visibleFaces(v, filepath.Ext(path) != ".stl")
	if !maps.Equal(got, want) {
		t.Fatalf("%s has other faces or colours: %d, for the %d that are visible", filepath.Ext(path), len(got), len(want))
	}
}

func TestMeshesHaveEachVisibleFaceOnceOutwardAndInColour(t *testing.T) {
	folder, near := t.TempDir(), volumetest.Lopsided(t, volumetest.Channels)
	for name, v := range map[string]*volume.Volume{
		"a.glb": farOut(t, near), "a.obj": farOut(t, near), "a.stl": near, "b.obj": volumetest.Lopsided(t, nil),
	} {
		wantVisibleFaces(t, filepath.Join(folder, name), v)
	}
	rapid.Check(t, func(t *rapid.T) {
		wantVisibleFaces(t, filepath.Join(folder, "b.glb"), volumetest.DrawClumps(t, volumetest.Channels))
	})
}

func TestFlatSidesAreOneRectangle(t *testing.T) {
	var slab []volume.Coord
	for i := range 70 * 5 * 3 {
		slab = append(slab, volume.Coord{1 + i%70, 2 + i/70%5, 3 + i/350})
	}
	for _, v := range []*volume.Volume{volumetest.New(t, [3]int{80, 9, 9}, slab...), volumetest.Solid(t, volume.MaxDim)} {
		if got := len(meshOf(t, filepath.Join(t.TempDir(), "a.glb"), v)); got != 12 {
			t.Errorf("a box of %d voxels has %d triangles, want 12", v.Count(), got)
		}
	}
}

func TestFullCubesHaveNoInnerFaces(t *testing.T) {
	v := volumetest.Vast(t)
	var area, enclosed float64
	facets := meshOf(t, filepath.Join(t.TempDir(), "a.glb"), v)
	for _, f := range facets {
		area, enclosed = area+f.normal().Len()/2, enclosed+f.corners[0].Dot(f.normal())
	}
	// Each cube's six sides, less both sides of where it touches a larger one.
	const want = 6*4096*4096 + 4*1024*1024 + (4+6)*256*256 + 6*128*128 + 6*64*64 + 4*4*4 + 10
	if area != want || enclosed != 6*float64(v.Count()) || len(facets) > 400 {
		t.Errorf("%d triangles have the area %v around %v voxels, want %v around %v", len(facets), area, enclosed/6, want, v.Count())
	}
}

func TestAnStlSaysWhenItsFloatsAreTooCoarse(t *testing.T) {
	path, v := filepath.Join(t.TempDir(), "a.stl"), volumetest.Solid(t, 4)
	wantError(t, format.CheckGrid(path, v.Grid()), path, "write a .glb or .obj")
	for origin, want := range map[float64]bool{1e3: false, 1e6: true} {
		var warning string
		options := format.SaveOptions{Warn: func(w string) { warning = w }}
		err := options.SaveVolume(t.Context(), path, volumetest.Moved(t, v, volume.Grid{Origin: geom.Vec3{origin}, VoxelSize: 1, Dims: v.Grid().Dims}))
		if err != nil || strings.Contains(warning, "32-bit floats") != want {
			t.Errorf("at %v: got %v and the warning %q", origin, err, warning)
		}
	}
}
