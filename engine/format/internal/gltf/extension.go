package gltf

import (
	"fmt"
	"slices"
	"strings"
)

// implemented lists the extensions that are read.
var implemented = []string{
	"KHR_mesh_quantization",
	"EXT_mesh_gpu_instancing",
	"KHR_draco_mesh_compression",
	"EXT_meshopt_compression",
	"KHR_meshopt_compression",
}

// harmless lists the extensions that leave geometry alone, by how their names
// start after the vendor's prefix.
var harmless = []string{
	"materials_", "texture_", "lights_", "image_", "techniques_", "technique_", "xmp",
}

// checkRequired refuses a file whose geometry needs an extension that is not read.
func checkRequired(required []string) error {
	var lacking []string
	for _, name := range required {
		if !isHarmless(name) && !slices.Contains(implemented, name) {
			lacking = append(lacking, fmt.Sprintf("%.80q", name))
		}
	}
	switch len(lacking) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("it requires the extension %s, which is not supported: export the model without it",
			lacking[0])
	}
	return fmt.Errorf("it requires the extensions %s, which are not supported: export the model without them",
		strings.Join(lacking, ", "))
}

func isHarmless(extension string) bool {
	_, subject, _ := strings.Cut(extension, "_")
	return slices.ContainsFunc(harmless, func(prefix string) bool { return strings.HasPrefix(subject, prefix) })
}
