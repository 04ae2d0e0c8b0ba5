// Package vk is a small wrapper of Vulkan for programs that mostly compute. It
// owns memory, descriptors and barriers, so that a pass reads like its
// algorithm: fill, dispatch, dispatch, draw. It knows nothing of voxels, and
// needs no cgo.
//
// [Open] a device, or [Adopt] one that the program has already. Create buffers
// and pipelines on it, and record work with [Commands]:
//
//	args := vk.Args{Buffers: map[string]*vk.Buffer{"Words": words}}
//	err := commands.Run(func() {
//		commands.Fill(words, 0, words.Size(), 0)
//		commands.Dispatch(pipeline, args, workgroups, 1)
//		commands.Read(words, 0, vk.Bytes(result))
//	})
//
// Sizes and offsets in buffers are in bytes. A word is 32 bits.
//
// A [Device] is safe for concurrent use. What it creates is not, and belongs to
// the caller, who must release it after the work that uses it is done and before
// the device is closed. Releasing nil, or releasing twice, does nothing.
package vk
