package project

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// mayImport lists, for each folder, those of the module that it and the ones below it
// may import, beside its own. The longest folder that matches counts.
var mayImport = map[string][]string{
	"assets":          nil,
	"shaders":         nil,
	"internal":        {"engine/geom", "engine/scene"},
	"tools":           {"internal/voxelshader", "engine/format", "engine/geom", "engine/scene"},
	"vk":              {"internal/fault"},
	"engine/geom":     nil,
	"engine/scene":    {"engine/geom"},
	"engine/volume":   {"engine/geom"},
	"engine/format":   {"engine/geom", "engine/scene", "engine/volume"},
	"engine/internal": {"engine/geom", "engine/scene", "engine/volume", "vk", "internal/voxelshader"},
	"engine":          {"engine/geom", "engine/scene", "engine/volume", "engine/internal", "vk", "internal/machine", "internal/voxelshader"},
	"cmd":             {"engine", "engine/format", "engine/geom", "engine/scene", "engine/volume", "vk", "assets", "internal/machine"},
}

// folderOf returns the longest of some folders that holds a package, or "".
func folderOf(path string, folders []string) (found string) {
	for _, folder := range folders {
		if strings.HasPrefix(path+"/", module+folder+"/") && len(folder) > len(found) {
			found = folder
		}
	}
	return found
}

func TestImportsPointOneWay(t *testing.T) {
	var folders []string
	for folder, allowed := range mayImport {
		folders = append(append(folders, folder), allowed...)
	}
	for _, p := range load(t, packages.NeedImports, "./...") {
		from := folderOf(p.PkgPath, folders)
		for path := range p.Imports {
			switch to := folderOf(path, folders); {
			case strings.HasPrefix(path, module) && to != from && !slices.Contains(mayImport[from], to):
				t.Errorf("%s imports %s", p.PkgPath, path)
			case path == "unsafe" && from != "vk" && p.PkgPath != module+"cmd/voxkiln-view":
				t.Errorf("%s imports unsafe, away from Vulkan and GLFW", p.PkgPath)
			case strings.Contains(path, "glfw") && p.PkgPath != module+"cmd/voxkiln-view":
				t.Errorf("%s imports GLFW, and so needs cgo", p.PkgPath)
			}
		}
	}
}
