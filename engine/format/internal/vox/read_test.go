package vox

import (
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// build returns a file of one 3x2x1 model, with voxels at (0,0,0) and (2,1,0),
// and then what rest appends.
func build(rest func(e *encoder)) []byte {
	var chunks encoder
	chunks.modelHeader(cell{3, 2, 1}, 2)
	chunks = append(chunks, 0, 0, 0, 1, 2, 1, 0, 1)
	rest(&chunks)
	e := encoder(magic)
	e.ints(200)
	e.header("MAIN", 0, len(chunks))
	return append(e, chunks...)
}

// placed returns the model under a chain of transforms, the outermost first.
func placed(frames ...[]string) []byte {
	return build(func(e *encoder) {
		for id, frame := range frames {
			e.transform(id, id+1, 0, nil, frame)
		}
		e.shape(len(frames), 0)
	})
}

// worldCells undoes the reader's change of axes, for a file with no stated grid.
func worldCells(v *volume.Volume) (cells []cell) {
	for c := range v.Voxels() {
		p := v.Grid().Center(c)
		cells = append(cells, cell{int(p[0] - .5), int(-p[2] - .5), int(p[1] - .5)})
	}
	slices.SortFunc(cells, func(a, b cell) int { return slices.Compare(a[:], b[:]) })
	return cells
}

func TestTheGraphPlacesModels(t *testing.T) {
	const quarterTurn = "17" // about Z: (x, y, z) to (-y, x, z)
	for name, test := range map[string]struct {
		file []byte
		want []cell
	}{
		"no graph":         {build(func(*encoder) {}), []cell{{0, 0, 0}, {2, 1, 0}}},
		"around the pivot": {placed(nil), []cell{{-1, -1, 0}, {1, 0, 0}}},
		"translated":       {placed([]string{"_t", "10 -20 30"}), []cell{{9, -21, 30}, {11, -20, 30}}},
		"turned":           {placed([]string{"_r", quarterTurn}), []cell{{-1, 1, 0}, {0, -1, 0}}},
		"(y, -z, -x)":      {placed([]string{"_r", "105"}), []cell{{-1, -1, 0}, {0, -1, -2}}},
		"a parent turns its child's translation": {
			placed([]string{"_r", quarterTurn, "_t", "0 0 5"}, []string{"_r", quarterTurn, "_t", "10 0 0"}),
			[]cell{{-2, 9, 5}, {0, 10, 5}},
		},
		"shared and hidden": {build(func(e *encoder) {
			e.group(0, 1, 2)
			e.transform(1, 3, 0, nil, nil)
			e.transform(2, 3, 0, []string{"_hidden", "1"}, []string{"_t", "0 0 7"})
			e.shape(3, 0)
			e.chunk("NOTE", func() { e.ints(1, 2, 3) })
		}), []cell{{-1, -1, 0}, {-1, -1, 7}, {1, 0, 0}, {1, 0, 7}}},
	} {
		v, err := codec.Decode(test.file)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := worldCells(v); !slices.Equal(got, test.want) {
			t.Errorf("%s: the voxels are %v, want %v", name, got, test.want)
		}
	}
}

func TestAStatedGridGrowsAroundMovedModels(t *testing.T) {
	v, err := codec.Decode(build(func(e *encoder) {
		e.transform(0, 1, 0, []string{gridKey, "100 200 300 0.5 4 4 4"}, []string{"_t", "-5 0 0"})
		e.shape(1, 0)
	}))
	if err != nil {
		t.Fatal(err)
	}
	want := volume.Grid{Origin: geom.Vec3{98, 200, 300}, VoxelSize: 0.5, Dims: [3]int{8, 4, 4}}
	if v.Grid() != want || !v.At(0, 0, 2) || !v.At(2, 0, 1) {
		t.Errorf("got %v on %+v, want the grid %+v", slices.Collect(v.Voxels()), v.Grid(), want)
	}
}

func badFiles() map[string][]byte {
	return map[string][]byte{
		"not a MagicaVoxel file": []byte("hello"),
		"is no translation":      placed([]string{"_t", "1 2"}),
		"is no rotation":         placed([]string{"_r", "0"}),
		"nested more than":       placed(make([][]string, maxDepth)...),
		"is no grid":             build(func(e *encoder) { e.transform(0, 1, 0, []string{gridKey, "1 2"}, nil); e.shape(1, 0) }),
		"node 7 is used":         build(func(e *encoder) { e.group(0, 7) }),
		"its own ancestor":       build(func(e *encoder) { e.group(0, 1); e.group(1, 0) }),
		"two nodes":              build(func(e *encoder) { e.shape(0, 0); e.shape(0, 0) }),
		"model 1 is out of":      build(func(e *encoder) { e.shape(0, 1) }),
		"is no frame number":     placed([]string{frameKey, "-1"}),
		"no SIZE chunk":          build(func(e *encoder) { e.chunk("XYZI", func() { e.ints(0) }) }),
		`"nGRP" is cut off`:      build(func(e *encoder) { e.chunk("nGRP", func() { e.ints(0, 0, 1<<30) }) }),
		"outside model 1":        build(func(e *encoder) { e.modelHeader(cell{1, 1, 1}, 1); e.ints(1); e.shape(0, 1) }),
		"move them closer": build(func(e *encoder) {
			e.group(0, 1, 2)
			e.transform(1, 2, 0, nil, []string{"_t", "70000 0 0"})
			e.shape(2, 0)
		}),
		"repeats more than 1048576 nodes": build(func(e *encoder) {
			for id := range 40 {
				e.group(id, id+1, id+1)
			}
			e.group(40)
		}),
		"unpacks to 2.0 GiB, above the limit of 1.0 GiB": build(func(e *encoder) {
			e.modelHeader(cell{1, 1, 1}, 1000)
			e.ints(make([]int, 1000)...)
			for id := range 17 {
				e.group(id, id+1, id+1)
			}
			e.shape(17, 1)
		}),
	}
}

func TestBadFilesNameTheCause(t *testing.T) { codec.Refuse(t, badFiles()) }

func TestAFileCutOffAnywhereSaysSo(t *testing.T) {
	whole := placed([]string{"_t", "1 2 3"})
	for size := len(magic); size < len(whole); size++ {
		if _, err := codec.Decode(whole[:size]); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("%d bytes: got %v", size, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(codec.Encode(f, volumetest.New(f, [3]int{300, 2, 3}, volume.Coord{}, volume.Coord{299, 1, 2})))
	f.Add(placed([]string{"_r", "105", "_t", "1 2 3"}, []string{"_r", "17"}))
	for _, file := range badFiles() {
		if len(file) < 1000 {
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Expanding, data)
		if v := codec.Try(t, data); v != nil {
			volumetest.Equal(t, codec.Reload(t, v), v)
		}
	})
}
