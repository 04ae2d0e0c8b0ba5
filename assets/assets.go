// Package assets embeds the demo scene for Voxkiln's own programs. It exports nothing.
package assets

//go:generate go run ../tools/demogen demo.glb

import (
	_ "embed"

	"github.com/voxkiln/voxkiln/internal/demo"
)

//go:embed demo.glb
var glb []byte

func init() { demo.GLB = glb }
