package slicemap_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var (
	solid     = []engine.BitVolume{{Bits: engine.SolidBits}}
	oblique   = engine.Camera{Eye: geom.Vec3{2, 1.5, 3}, FieldOfView: 35}
	fromFront = parallel(geom.Vec3{}, geom.Vec3{0, 0, 1}, 2)
)

func ball(radius float64) *scene.Mesh { return testmesh.Sphere(geom.Vec3{}, radius, 96) }

// chord returns the length of a line within a ball around the origin, and by how much it misses the centre.
func chord(origin, direction geom.Vec3, radius float64) (length, miss float64) {
	miss = origin.Cross(direction).Len()
	return 2 * math.Sqrt(max(radius*radius-miss*miss, 0)), miss
}

// wantChords compares each column with a sum of chords, which alternate in sign, within so
// many slices. It passes over rays that graze a ball, whose facets matter there.
func wantChords(t *testing.T, m *engine.Slicemap, tolerance float64, radii ...float64) {
	t.Helper()
	compared := 0
	for i := range m.Width * m.Height {
		x, y, want, grazes := i%m.Width, i/m.Width, 0.0, false
		origin, direction := m.Ray(x, y)
		for j, radius := range radii {
			length, miss := chord(origin, direction, radius)
			want, grazes = want+length*float64(1-j%2*2), grazes || miss > 0.93*radius && miss < 1.01*radius
		}
		longest := m.Depth(x, y, m.Slices) - m.Depth(x, y, m.Slices-1)
		if got := m.Thickness(0, x, y); !grazes && math.Abs(got-want) > tolerance*longest {
			t.Fatalf("pixel (%d, %d) is %.5f thick, want %.5f within %g slices of %.5f", x, y, got, want, tolerance, longest)
		} else if !grazes && want > 0 {
			compared++
		}
	}
	if compared < m.Width*m.Height/4 {
		t.Errorf("only %d pixels saw the balls", compared)
	}
}

func TestSphereIsAsThickAsItsChords(t *testing.T) {
	w := newWorld(t, objects(ball(1)), engine.Options{})
	for name, o := range map[string]engine.SlicemapOptions{
		"orthographic": {Camera: fromFront},
		"perspective":  {Camera: oblique, Slices: 1000},
		"logarithmic":  {Camera: oblique, Spacing: engine.Logarithmic},
		"refined":      {Camera: oblique, Spacing: engine.Refined, Slices: 128},
	} {
		t.Run(name, func(t *testing.T) {
			o.Width, o.Height, o.Volumes = 130, 110, solid
			wantChords(t, slicemapOf(t, w, o), 2, 1)
		})
	}
}

func TestNestedShellsGiveTheirSummedThickness(t *testing.T) {
	w := newWorld(t, objects(ball(1), testmesh.Flipped(ball(0.8)), ball(0.5), testmesh.Flipped(ball(0.35))), engine.Options{})
	// Each of four walls is off by less than a slice.
	wantChords(t, slicemapOf(t, w, engine.SlicemapOptions{Camera: oblique, Width: 96, Height: 96, Volumes: solid}), 4, 1, 0.8, 0.5, 0.35)
}

func TestSolidsMayOverlapCoincideBeOpenOrHoldTheEye(t *testing.T) {
	box := func(low, high float64) *scene.Mesh {
		return testmesh.Box(geom.Vec3{-1, -1, low}, geom.Vec3{1, 1, high})
	}
	open := box(-1, 1)
	open.Triangles = open.Triangles[:10]
	for name, c := range map[string]struct {
		meshes []*scene.Mesh
		camera engine.Camera
		near   float64
		want   float64
	}{
		"overlapping":     {[]*scene.Mesh{box(-1, 0.5), box(0, 1)}, fromFront, 0, 2},
		"sharing a front": {[]*scene.Mesh{box(-1, 1), box(0.5, 1)}, fromFront, 0, 2},
		"sharing a back":  {[]*scene.Mesh{box(-1, -0.8), box(0, 1), box(0, 0.5)}, fromFront, 0, 1.2},
		"inside out":      {[]*scene.Mesh{testmesh.Flipped(box(-1, 1))}, fromFront, 0, 2},
		"open":            {[]*scene.Mesh{open}, fromFront, 0, 2},
		"cut by near":     {[]*scene.Mesh{box(-1, 1)}, fromFront, 0.75, 1.25},
		"around the eye":  {[]*scene.Mesh{box(-1, 1)}, engine.Camera{Eye: geom.Vec3{0, 0, 0.5}}, 0, 1.5},
	} {
		o := engine.SlicemapOptions{Camera: c.camera, Width: 9, Height: 9, Volumes: solid}
		if c.near > 0 {
			o.Near, o.Far = c.near, 2.5
		}
		if got := slicemapOf(t, newWorld(t, objects(c.meshes...), engine.Options{}), o).Thickness(0, 4, 4); math.Abs(got-c.want) > 0.012 {
			t.Errorf("%s: the solid is %.4f thick, want %g", name, got, c.want)
		}
	}
}

func TestRefinementSeparatesSheetsThatUniformSlicesMerge(t *testing.T) {
	sheets := objects(testmesh.Square(-1, 1, 0.53), testmesh.Square(-1, 1, 0.54))
	w := newWorld(t, sheets, engine.Options{Bounds: geom.Box{Min: geom.Vec3{-1, -1, -1}, Max: geom.Vec3{1, 1, 1}}})
	o := engine.SlicemapOptions{Camera: fromFront, Width: 8, Height: 8, Slices: 32}
	if set := slices.Collect(slicemapOf(t, w, o).Set(0, 3, 4)); !slices.Equal(set, []int{7}) {
		t.Errorf("uniform slices set %v, want only 7", set)
	}
	o.Spacing = engine.Refined
	m := slicemapOf(t, w, o)
	if set := slices.Collect(m.Set(0, 3, 4)); !slices.Equal(set, []int{0, 31}) {
		t.Errorf("refined slices set %v, want the first and the last", set)
	}
	if near, far := m.Depth(3, 4, 0), m.Depth(3, 4, 32); math.Abs(near-0.46) > 4e-4 || math.Abs(far-0.47) > 4e-4 {
		t.Errorf("they run from %.4f to %.4f, want 0.46 to 0.47", near, far)
	}
}

func TestVolumesKeepFrontsBacksAndObjectsApartInEveryFrame(t *testing.T) {
	w := newWorld(t, objects(testmesh.Cube(-1, -0.5)), engine.Options{Bounds: geom.Box{Min: geom.Vec3{-1, -1, -1}, Max: geom.Vec3{1, 1, 1}}})
	mover, err := w.Add(scene.Instance{Mesh: testmesh.Box(geom.Vec3{-1, -1, 0}, geom.Vec3{0, 0, 0.2}), Object: 7})
	must(t, err)
	o := engine.SlicemapOptions{Camera: fromFront, Width: 8, Height: 8, Slices: 200, Near: 0.005, Far: 2.005, Volumes: []engine.BitVolume{
		{Bits: engine.FrontBits}, {Bits: engine.BackBits}, {Objects: []uint32{7}}, {Bits: engine.SolidBits, Objects: []uint32{7}},
	}}
	for _, shift := range []int{0, 30, 50} {
		must(t, errors.Join(w.Move(mover, geom.Translate(geom.Vec3{0, 0, float64(shift) / 100})), w.Step(t.Context())))
		m := slicemapOf(t, w, o)
		for volume, want := range [][]int{{79 - shift, 149}, {99 - shift, 199}, {79 - shift, 99 - shift}} {
			if got := slices.Collect(m.Set(volume, 1, 7)); !slices.Equal(got, want) {
				t.Errorf("moved by %d, volume %d has %v, want %v", shift, volume, got, want)
			}
		}
		if inside, beside := m.Thickness(3, 1, 7), m.Thickness(3, 6, 1); math.Abs(inside-0.2) > 1e-9 || beside != 0 {
			t.Errorf("the mover is %g thick, and %g beside it", inside, beside)
		}
	}
}

func TestLargeSlicemapIsMadeInBands(t *testing.T) {
	m := slicemapOf(t, newWorld(t, objects(ball(1)), engine.Options{}), engine.SlicemapOptions{Camera: fromFront, Width: 300, Height: 301, Slices: engine.MaxSlices, Volumes: solid})
	for y := 20; y < 280; y++ {
		origin, direction := m.Ray(150, y)
		if want, _ := chord(origin, direction, 1); math.Abs(m.Thickness(0, 150, y)-want) > 0.005 {
			t.Fatalf("row %d is %.4f thick, want %.4f", y, m.Thickness(0, 150, y), want)
		}
	}
}

func TestBadOptionsAreNamedAndLeaveTheWorldUsable(t *testing.T) {
	w := newWorld(t, objects(testmesh.Cube(0, 1)), engine.Options{})
	for want, o := range map[string]engine.SlicemapOptions{
		"1 slices": {Slices: 1}, "spacing": {Spacing: "odd"}, "pixels": {Width: -1}, "depths": {Near: 2, Far: 1},
		"9 volumes": {Volumes: make([]engine.BitVolume, 9)}, "no object 3": {Volumes: []engine.BitVolume{{Objects: []uint32{3}}}},
	} {
		if _, err := w.Slicemap(t.Context(), o); !errors.Is(err, engine.ErrOptions) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := w.CullShadows(t.Context(), engine.ShadowOptions{}); !errors.Is(err, engine.ErrOptions) {
		t.Errorf("a sun without a direction gives %v", err)
	}
	if m := slicemapOf(t, w, engine.SlicemapOptions{Width: 8, Height: 8}); m.Thickness(0, 4, 4) == 0 || m.Bits(1, 4, 4) != nil || m.Bits(0, 8, 0) != nil {
		t.Error("the default camera misses the cube, or there are bits outside the slicemap")
	}
}

func TestDeviceWithoutOptionalFeaturesSaysSo(t *testing.T) {
	t.Setenv("VOXKILN_VK_MODE", "bare")
	bare, err := engine.New(engine.Config{})
	must(t, err)
	defer bare.Close()
	if _, err := bare.NewWorld(t.Context(), objects(testmesh.Cube(0, 1)), engine.Options{Method: engine.SliceClip}); err == nil || !strings.Contains(err.Error(), "hybrid") {
		t.Errorf("a slicing method gives %v", err)
	}
	w, err := bare.NewWorld(t.Context(), objects(testmesh.Cube(0, 1)), engine.Options{Resolution: 4})
	must(t, err)
	if _, err := w.Slicemap(t.Context(), engine.SlicemapOptions{}); err == nil || !strings.Contains(err.Error(), "fragment shaders") {
		t.Errorf("a slicemap gives %v", err)
	}
}
