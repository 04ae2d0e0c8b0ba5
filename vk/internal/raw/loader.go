package raw

import (
	"fmt"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// libraryNames returns what to open on the operating system goos, in order. executable is
// the running program, and sdk the folder of the Vulkan SDK. Either may be "".
func libraryNames(goos, executable, sdk string) []string {
	switch goos {
	case "windows":
		return []string{"vulkan-1.dll"}
	case "darwin":
		// MoltenVK works without a loader, though no layer does then.
		folders := macFolders(executable, sdk)
		return slices.Concat(inEach(folders, "libvulkan.1.dylib"), inEach(folders, "libMoltenVK.dylib"))
	}
	return []string{"libvulkan.so.1", "libvulkan.so"}
}

// macFolders returns where a Mac may have Vulkan's libraries. Its own search covers none of them
// for certain.
func macFolders(executable, sdk string) []string {
	var folders []string
	if path.IsAbs(executable) {
		folders = append(folders, path.Join(path.Dir(executable), "../Frameworks")) // of an app bundle
	}
	if path.IsAbs(sdk) {
		folders = append(folders, path.Join(sdk, "lib"))
	}
	const homebrewOnArm, homebrewOnIntel, macPorts = "/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"
	return append(folders, homebrewOnArm, homebrewOnIntel, macPorts)
}

// inEach returns the path of library in each of folders, and last its bare name.
func inEach(folders []string, library string) []string {
	var names []string
	for _, folder := range folders {
		names = append(names, path.Join(folder, library))
	}
	return append(names, library)
}

const entryPoint = "vkGetInstanceProcAddr"

// getInstanceProcAddr opens the system's loader, which then stays open.
var getInstanceProcAddr = sync.OnceValues(func() (uintptr, error) {
	// A host's handles only work with the loader that made them.
	if address := loadedSymbol(entryPoint); address != 0 {
		return address, nil
	}
	executable, _ := os.Executable() // without it there is one folder less
	return openFirst(libraryNames(runtime.GOOS, executable, os.Getenv("VULKAN_SDK")))
})

// openFirst returns the entry point of the first of the named libraries that has it.
func openFirst(names []string) (uintptr, error) {
	var failures []string
	for _, name := range names {
		if path.IsAbs(name) && !exists(name) {
			failures = append(failures, "there is no "+name)
			continue
		}
		address, err := symbol(name, entryPoint)
		if err != nil {
			failures = append(failures, err.Error())
			continue
		}
		return address, nil
	}
	return 0, fmt.Errorf("the loader is missing: %s", strings.Join(failures, "; "))
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

// Load returns the entry points of an instance or, for instance 0, those that
// need none. Commands of extensions that are not enabled must not be called.
func Load(instance Instance) (*API, error) {
	lookUp, err := getInstanceProcAddr()
	if err != nil {
		return nil, err
	}
	api := &API{}
	for name, address := range api.entryPoints() {
		*address, _, _ = purego.SyscallN(lookUp, uintptr(instance), uintptr(unsafe.Pointer(CString(name))))
	}
	return api, nil
}

// HasDebugUtils reports whether the instance has enabled VK_EXT_debug_utils.
func (a *API) HasDebugUtils() bool {
	return a.vkSetDebugUtilsObjectNameEXT != 0 && a.vkCmdBeginDebugUtilsLabelEXT != 0 && a.vkCmdEndDebugUtilsLabelEXT != 0
}

// HasMetalSurfaces reports whether the instance has enabled VK_EXT_metal_surface.
func (a *API) HasMetalSurfaces() bool { return a.vkCreateMetalSurfaceEXT != 0 }
