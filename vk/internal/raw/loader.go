package raw

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

func libraryNames() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"vulkan-1.dll"}
	case "darwin":
		return []string{
			"libvulkan.1.dylib",
			"/opt/homebrew/lib/libvulkan.1.dylib",
			"/usr/local/lib/libvulkan.1.dylib",
			"libMoltenVK.dylib",
		}
	}
	return []string{"libvulkan.so.1", "libvulkan.so"}
}

// getInstanceProcAddr opens the system's loader, which then stays open.
var getInstanceProcAddr = sync.OnceValues(func() (uintptr, error) {
	var failures []string
	for _, name := range libraryNames() {
		address, err := symbol(name, "vkGetInstanceProcAddr")
		if err != nil {
			failures = append(failures, err.Error())
			continue
		}
		return address, nil
	}
	return 0, fmt.Errorf("the loader is missing: %s", strings.Join(failures, "; "))
})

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
