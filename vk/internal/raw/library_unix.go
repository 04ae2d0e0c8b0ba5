//go:build !windows

package raw

import (
	"runtime"

	"github.com/ebitengine/purego"
)

// loadedSymbol returns the address of a symbol that the process has already, or 0. Only on
// macOS can opening a library by name give a second copy, so elsewhere it is always 0.
func loadedSymbol(name string) uintptr {
	if runtime.GOOS != "darwin" {
		return 0
	}
	address, err := purego.Dlsym(purego.RTLD_DEFAULT, name)
	if err != nil {
		return 0
	}
	return address
}

func symbol(library, name string) (uintptr, error) {
	handle, err := purego.Dlopen(library, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return 0, err
	}
	return purego.Dlsym(handle, name)
}
