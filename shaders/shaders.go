// Package shaders holds the GLSL with which a host's own shaders read a tree.
package shaders

import _ "embed"

// Include is the text of voxkiln.glsl: look-ups and ray casts in the buffers of a
// world. Its comments describe the layout of a tree.
//
//go:embed lib/voxkiln.glsl
var Include string
