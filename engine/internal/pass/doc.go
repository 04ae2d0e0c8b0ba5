// Package pass holds what every pass needs on top of package vk. It knows no pass itself.
//
//   - [Pipelines] compiles each shader on first use.
//   - An [Arena] owns buffers and canvases, within a limit on their memory.
//   - A [Recorder] takes a pass's commands, and finds their pipelines and buffers. It
//     also keeps each submission short: see pace.go.
//   - A [Capacity] sizes a buffer whose number of items only the device finds out.
//   - A [List] is such a buffer, to which shaders append.
//   - A [Window] is the box of voxels that a frame works on. An edit has several [Windows].
//   - A [Space] accounts for the items of a buffer that edits add to.
//
// The host never waits for a count in the middle of a recording. Each buffer starts from
// a guess, and its shaders keep counting when it is full. [Recorder.Finish] then reports
// that the recording was incomplete, and the next recording has larger buffers.
//
// The passes (pose, surface, tree, solid and the others) record into a Recorder. Package
// frame calls them in order, for the tiles of package tiler and the worlds of package dynamic.
package pass
