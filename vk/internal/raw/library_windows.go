package raw

import (
	"fmt"

	"golang.org/x/sys/windows"
)

// loadedSymbol returns 0, since opening a library by name finds the copy that is loaded.
func loadedSymbol(string) uintptr { return 0 }

func symbol(library, name string) (uintptr, error) {
	handle, err := windows.LoadLibraryEx(library, 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", library, err)
	}
	return windows.GetProcAddress(handle, name)
}
