// Package assets holds the demo scene.
package assets

//go:generate go run ../tools/demogen demo.glb

import _ "embed"

// Demo is the bytes of a small animated scene, as a .glb file. What it shows may change.
//
//go:embed demo.glb
var Demo string
