package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Windows are several windows that do not overlap, on the device. Each starts at a brick.
// The zero Windows is ready for [Windows.Upload].
type Windows struct {
	All    []Window
	Buffer *vk.Buffer // a spirv.Window for each

	// Stamps is the sum of [Window.Stamps]. A table with an entry for each has those of one window
	// after the other.
	Stamps int

	described []spirv.Window
}

// Upload replaces the windows. This recording must not have used them yet.
func (w *Windows) Upload(r *Recorder, all []Window) {
	w.All = all
	w.Stamps = 0
	w.described = w.described[:0]
	for _, window := range all {
		w.described = append(w.described, spirv.Window{
			First:      Ints(window.First),
			Last:       Ints(window.Last),
			FirstStamp: uint32(w.Stamps),
		})
		w.Stamps += window.Stamps()
	}
	r.UploadVarying(&w.Buffer, "windows", vk.Bytes(w.described))
}

// Pick returns the window at each of indices, as shaders read it.
func (w *Windows) Pick(indices []int) []byte {
	picked := make([]spirv.Window, len(indices))
	for i, index := range indices {
		picked[i] = w.described[index]
	}
	return vk.Bytes(picked)
}

// LongestSide returns the most voxels that any window has along any axis.
func (w *Windows) LongestSide() (longest int) {
	for _, window := range w.All {
		longest = max(longest, window.Side())
	}
	return longest
}
