package volume

import (
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// drawQueried returns a volume or its first part, and a generator of points in
// voxels that lie near its voxels, often exactly on their faces.
func drawQueried(t *rapid.T) (*Volume, model, *rapid.Generator[geom.Vec3]) {
	v, m := drawVolume(t)
	near := append(slices.SortedFunc(maps.Keys(m), Coord.Compare), Coord{}, v.grid.Dims)
	if cubes := v.Cubes(); len(cubes) > 0 && rapid.Bool().Draw(t, "part") {
		v, m = partOf(t, v, cubes[0]), m.within(cubes[0])
	}
	return v, m, rapid.Custom(func(t *rapid.T) (p geom.Vec3) {
		for a, index := range rapid.SampledFrom(near).Draw(t, "voxel") {
			p[a] = float64(index) + float64(rapid.IntRange(-24, 24).Draw(t, "eighths"))/8
		}
		return p
	})
}

func (g Grid) world(local geom.Vec3) geom.Vec3 { return g.Origin.Add(local.Mul(g.VoxelSize)) }

func TestHasBoxAgreesWithEveryVoxel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, m, points := drawQueried(t)
		for range 10 {
			p := points.Draw(t, "corner")
			box := geom.Box{Min: p, Max: p}.Extend(points.Draw(t, "other"))
			var want bool
			for c := range m {
				meets := true
				for a, index := range c {
					meets = meets && box.Min[a] < float64(index+1) && box.Max[a] >= float64(index)
				}
				want = want || meets
			}
			if v.HasBox(geom.Box{Min: v.grid.world(box.Min), Max: v.grid.world(box.Max)}) != want {
				t.Fatalf("HasBox(%v) is not %v", box, want)
			}
			if want := m[Coord{int(math.Floor(p[0])), int(math.Floor(p[1])), int(math.Floor(p[2]))}] != nil; v.HasPoint(v.grid.world(p)) != want {
				t.Fatalf("HasPoint(%v) is not %v", p, want)
			}
		}
		if v.HasBox(geom.EmptyBox()) || v.HasPoint(geom.Vec3{math.NaN()}) {
			t.Fatal("nowhere has a voxel")
		}
	})
}

// entering returns how far along a ray it meets a voxel that is grown by margin, or +Inf.
func entering(c Coord, origin, direction geom.Vec3, margin float64) float64 {
	start, end := 0.0, math.Inf(1)
	for a, index := range c {
		low, high := (float64(index)-margin-origin[a])/direction[a], (float64(index+1)+margin-origin[a])/direction[a]
		start, end = max(start, min(low, high)), min(end, max(low, high))
	}
	if !(start <= end) {
		return math.Inf(1)
	}
	return start
}

func TestCastAgreesWithEveryVoxel(t *testing.T) {
	const margin = 1e-6 // a ray that only grazes a voxel may hit it or not
	rapid.Check(t, func(t *rapid.T) {
		v, m, points := drawQueried(t)
		for range 10 {
			origin := points.Draw(t, "origin")
			direction := points.Draw(t, "target").Sub(origin)
			ray := Ray{Origin: v.grid.world(origin), Direction: direction, MaxDistance: rapid.SampledFrom([]float64{0, 0, 1.01}).Draw(t, "reach")}
			hit := v.Cast(ray)
			direction, t1 := direction.Normalize(), hit.Distance/v.grid.VoxelSize
			surely := math.Inf(1)
			for c := range m {
				surely = min(surely, entering(c, origin, direction, -margin))
			}
			switch {
			case direction == geom.Vec3{} || !hit.Found:
				if hit != (Hit{}) || direction != (geom.Vec3{}) && !math.IsInf(surely, 1) && (ray.MaxDistance == 0 || surely*v.grid.VoxelSize < ray.MaxDistance) {
					t.Fatalf("%v gave %v, with a voxel at %v", ray, hit, surely)
				}
			case m[hit.Voxel] == nil || t1 > surely+margin || ray.MaxDistance > 0 && hit.Distance > ray.MaxDistance:
				t.Fatalf("%v gave %v, with a voxel at %v", ray, hit, surely)
			default:
				checkHitLiesOnItsFace(t, hit, origin.Add(direction.Mul(t1)), direction)
			}
		}
	})
}

func checkHitLiesOnItsFace(t *rapid.T, hit Hit, point, direction geom.Vec3) {
	if hit.Normal == [3]int{} && hit.Distance != 0 {
		t.Fatalf("%v has no normal", hit)
	}
	for a, index := range hit.Voxel {
		fromCenter, normal := point[a]-float64(index)-.5, float64(hit.Normal[a])
		if math.Abs(fromCenter) > .5+1e-6 || normal != 0 && (math.Abs(fromCenter-normal/2) > 1e-6 || normal*direction[a] >= 0) {
			t.Fatalf("%v does not fit the point %v", hit, point)
		}
	}
}

func TestARayThatStartsInsideHasNoNormal(t *testing.T) {
	var b Builder
	b.Add(Block{Size: 1024, Mask: allCells})
	v := build(t, &b, cubeGrid(2048))
	for ray, want := range map[Ray]Hit{
		{Origin: geom.Vec3{5.5, 6.5, 7.5}, Direction: geom.Vec3{0, 1, 0}}:        {Found: true, Voxel: Coord{5, 6, 7}},
		{Origin: geom.Vec3{3000, 6.5, 7.5}, Direction: geom.Vec3{-1e-200, 0, 0}}: {true, Coord{1023, 6, 7}, 1976, [3]int{1, 0, 0}},
		{Origin: geom.Vec3{-2, 6.5, 7.5}, Direction: geom.Vec3{1e200, 0, 0}}:     {true, Coord{0, 6, 7}, 2, [3]int{-1, 0, 0}},
		{Origin: geom.Vec3{5, 6, 7}, Direction: geom.Vec3{math.Inf(1), 0, 0}}:    {},
	} {
		if got := v.Cast(ray); got != want {
			t.Errorf("%v gave %v, want %v", ray, got, want)
		}
	}
}
