package render

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const wordBits = 32

// tintMask marks the cells that some windows touch. It has at most [spirv.TintCells] along
// an axis, so a ray's cost does not grow with the number of windows.
type tintMask struct {
	bounds   pass.Window // around all windows; the cells start at its first voxel
	cellSide int         // in voxels
	cells    [3]int
	words    []uint32 // a bit for each cell, with x running fastest
}

// newTintMask returns the mask of windows, of which there is at least one.
func newTintMask(windows []pass.Window) tintMask {
	m := tintMask{bounds: boundsOf(windows)}
	m.cellSide = commonAlignment(windows, m.bounds)
	for m.cellSide*spirv.TintCells < m.bounds.Side() {
		m.cellSide *= 2
	}
	for axis, voxels := range m.bounds.Size() {
		m.cells[axis] = pass.CeilDiv(voxels, m.cellSide)
	}
	m.words = make([]uint32, pass.CeilDiv(m.cells[0]*m.cells[1]*m.cells[2], wordBits))
	for _, window := range windows {
		m.mark(window)
	}
	return m
}

func boundsOf(windows []pass.Window) pass.Window {
	bounds := windows[0]
	for _, window := range windows {
		for axis := range 3 {
			bounds.First[axis] = min(bounds.First[axis], window.First[axis])
			bounds.Last[axis] = max(bounds.Last[axis], window.Last[axis])
		}
	}
	return bounds
}

// commonAlignment returns the side of the largest cells, a power of 2, that outline windows
// exactly. The far sides of bounds need no alignment, since the shader clips the cells to them.
func commonAlignment(windows []pass.Window, bounds pass.Window) int {
	offsets := 1 << bits.Len(uint(bounds.Side())) // one cell is enough for a single window
	for _, window := range windows {
		for axis := range 3 {
			offsets |= window.First[axis] - bounds.First[axis]
			if window.Last[axis] < bounds.Last[axis] {
				offsets |= window.Last[axis] + 1 - bounds.First[axis]
			}
		}
	}
	return 1 << bits.TrailingZeros(uint(offsets))
}

func (m *tintMask) mark(window pass.Window) {
	var first, last [3]int
	for axis := range 3 {
		first[axis] = (window.First[axis] - m.bounds.First[axis]) / m.cellSide
		last[axis] = (window.Last[axis] - m.bounds.First[axis]) / m.cellSide
	}
	for z := first[2]; z <= last[2]; z++ {
		for y := first[1]; y <= last[1]; y++ {
			for x := first[0]; x <= last[0]; x++ {
				index := x + m.cells[0]*(y+m.cells[1]*z)
				m.words[index/wordBits] |= 1 << (index % wordBits)
			}
		}
	}
}

func (m *tintMask) args() spirv.TintArgs {
	args := spirv.TintArgs{
		CellSide:    float32(m.cellSide),
		CellsAlongX: int32(m.cells[0]),
		CellsAlongY: int32(m.cells[1]),
	}
	for axis := range 3 {
		args.Low[axis] = float32(m.bounds.First[axis])
		args.High[axis] = float32(m.bounds.Last[axis] + 1)
	}
	return args
}

// tintBuffers holds the words of a tintMask on the device.
type tintBuffers struct{ mask *vk.Buffer }

// tint colours the windows of f.Tint in the developed picture. It leaves the film alone, so
// a picture can be refined while its tint changes.
func (f *Frame) tint() {
	mask := newTintMask(f.Tint)
	state := State[tintBuffers](f)
	f.Upload(&state.mask, "tinted cells", vk.Bytes(mask.words))

	// The film has the distances of the first sample, so the rays must be those too.
	aim(&f.Shot, f.Camera, 0)
	f.Write(f.shots, 0, vk.BytesOf(&f.Shot))

	push := mask.args()
	buffers := pass.Buffers{"Mask": state.mask, "Picture": f.Pixels}
	f.ShadeWith(f.Compute(spirv.TintBoxes, pass.Variant{}), vk.Args{Push: vk.BytesOf(&push), Buffers: buffers})
	f.Mark("tint")
}
