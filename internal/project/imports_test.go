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
	"engine/format":   {"engine/geom", "engine/scene", "engine/volume", "internal/machine", "internal/limit", "internal/pixels"},
	"engine/internal": belowEngine("internal/pixels"),

	// The way through the engine. The passes, in engine/internal, see none of these.
	"engine/internal/verify":  belowEngine("engine/internal"),
	"engine/internal/prepare": belowEngine("engine/internal"),
	"engine/internal/frame":   belowEngine("engine/internal", "engine/internal/prepare", "engine/internal/verify"),
	"engine/internal/dynamic": belowEngine("engine/internal", "engine/internal/prepare", "engine/internal/frame"),
	"engine/internal/tiler": belowEngine("engine/internal", "engine/internal/prepare", "engine/internal/frame",
		"engine/internal/verify"),

	"engine": belowEngine("engine/internal", "engine/internal/prepare", "engine/internal/frame", "engine/internal/tiler",
		"engine/internal/dynamic", "engine/internal/verify", "internal/machine"),
	"cmd": {"engine", "engine/format", "engine/geom", "engine/scene", "engine/volume", "vk", "assets", "internal/machine"},
}

// belowEngine returns what every package below engine may import, and more. It lacks
// engine itself, so none of them can see Options.
func belowEngine(more ...string) []string {
	return append([]string{"engine/geom", "engine/scene", "engine/volume", "vk", "internal/voxelshader", "internal/limit"}, more...)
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

// framePasses lists who may import the passes that build a tree: frame, and the passes
// that take their results.
var framePasses = map[string][]string{
	"engine/internal/surface": {"engine/internal/frame", "engine/internal/channel", "engine/internal/slicing", "engine/internal/solid"},
	"engine/internal/tree":    {"engine/internal/frame", "engine/internal/channel", "engine/internal/query", "engine/internal/render", "engine/internal/solid"},
}

func TestOnlyFrameDrivesThePassesOfAFrame(t *testing.T) {
	for _, p := range load(t, packages.NeedImports, "./engine/...") {
		for pass, users := range framePasses {
			if p.Imports[module+pass] != nil && !slices.Contains(users, strings.TrimPrefix(p.PkgPath, module)) {
				t.Errorf("%s imports %s", p.PkgPath, pass)
			}
		}
	}
}
