package spatial

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func TestAnIndexFindsWhatASearchOfAllBoxesDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	anyBox := func() geom.Box {
		corner := geom.Vec3{random.Float64(), random.Float64(), random.Float64()}
		size := random.Float64()
		return geom.Box{Min: corner, Max: corner.Add(geom.Vec3{size * size * size, size / 9, 0})}
	}
	var index Index[geom.Box]
	var leaves []*Node[geom.Box]
	for round := range 3000 {
		if len(leaves) > 0 && random.IntN(3000) < round {
			i := random.IntN(len(leaves))
			index.Remove(leaves[i])
			leaves = slices.Delete(leaves, i, i+1)
		} else {
			box := anyBox()
			leaves = append(leaves, index.Add(box, box))
		}
		query := Grown(anyBox(), .1)
		found := slices.Collect(index.Meeting(query))
		want := 0
		for _, leaf := range leaves {
			if Meets(leaf.item, query) {
				want++
			}
		}
		if len(found) != want || slices.ContainsFunc(found, func(box geom.Box) bool { return !Meets(box, query) }) {
			t.Fatalf("round %d: found %d boxes, want %d", round, len(found), want)
		}
	}
}

func TestAnIndexOfSortedBoxesStaysShallow(t *testing.T) {
	var index Index[int]
	for i := range 1 << 14 {
		corner := geom.Vec3{float64(i % 128), 0, float64(i / 128)}
		index.Add(geom.Box{Min: corner, Max: corner}, i)
	}
	if index.root.height > 21 {
		t.Errorf("it is %d deep", index.root.height)
	}
}

func TestDisjointWindowsHoldEachVoxelOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var given []pass.Window
		var volumes int
		for range 1 + random.IntN(12) {
			var w pass.Window
			for axis := range 3 {
				w.First[axis] = 2 * random.IntN(8)
				w.Last[axis] = w.First[axis] + 2*random.IntN(5) + 1
			}
			given = append(given, w)
			volumes += w.Volume()
		}
		windows := Disjoint(given)
		holders := func(list []pass.Window, c volume.Coord) (count int) {
			for _, w := range list {
				if w.Holds(pass.Window{First: c, Last: c}) {
					count++
				}
			}
			return count
		}
		for i := range 24 * 24 * 24 {
			c := volume.Coord{i % 24, i / 24 % 24, i / 24 / 24}
			if count := holders(windows, c); count > 1 || count < min(holders(given, c), 1) {
				t.Fatalf("%v is in %d of %v, from %v", c, count, windows, given)
			}
		}
		for _, w := range windows {
			if w.Aligned(2) != w {
				t.Fatalf("%v is not aligned", w)
			}
		}
	}
}

func TestTwoSlabsAtRightAnglesStayApart(t *testing.T) {
	windows := Disjoint([]pass.Window{pass.Whole([3]int{64, 64, 1024}), pass.Whole([3]int{1024, 64, 64})})
	if len(windows) != 2 || windows[0].Volume()+windows[1].Volume() != 64*64*(2048-64) {
		t.Errorf("got %v", windows)
	}
}

func TestMergedJoinsWhatAUnionComesToMeet(t *testing.T) {
	box := func(x0, y0, x1, y1 float64) geom.Box {
		return geom.Box{Min: geom.Vec3{x0, y0, 0}, Max: geom.Vec3{x1, y1, 1}}
	}
	// The first lies in the corner that the next two make, and meets neither.
	got := Merged([]geom.Box{box(5, 5, 12, 7), box(0, 0, 1, 9), box(0, 0, 9, 1), box(20, 0, 21, 1), box(20, 0, 21, 1)})
	if want := []geom.Box{box(0, 0, 12, 9), box(20, 0, 21, 1)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMeetingPairsAreThoseOfEveryTwoBoxes(t *testing.T) {
	for _, count := range []int{0, 1, 2, 37, 300} {
		boxes := make([]geom.Box, count)
		for i := range boxes {
			corner := geom.Vec3{float64(i * 7 % 23), float64(i * 5 % 11), float64(i % 3)}
			boxes[i] = geom.Box{Min: corner, Max: corner.Add(geom.Vec3{2, float64(i % 4), 1})}
			if i%10 == 9 {
				boxes[i] = geom.EmptyBox()
			}
		}
		times := map[[2]int]int{}
		for a, b := range MeetingPairs(boxes) {
			times[[2]int{min(a, b), max(a, b)}]++
		}
		for b := range boxes {
			for a := range b + 1 {
				want := 0
				if a != b && Meets(boxes[a], boxes[b]) {
					want = 1
				}
				if got := times[[2]int{a, b}]; got != want {
					t.Fatalf("of %d boxes, %d and %d come %d times, want %d", count, a, b, got, want)
				}
			}
		}
	}
}
