package raw

import (
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestAMacTriesPathsBeforeNamesAndLoadersBeforeMoltenVK(t *testing.T) {
	names := libraryNames("darwin", "/Applications/A.app/Contents/MacOS/a", "/sdk/macOS")
	inOrder := []string{
		"/Applications/A.app/Contents/Frameworks/libvulkan.1.dylib",
		"/sdk/macOS/lib/libvulkan.1.dylib",
		"/opt/homebrew/lib/libvulkan.1.dylib",
		"/usr/local/lib/libvulkan.1.dylib",
		"libvulkan.1.dylib",
		"/opt/homebrew/lib/libMoltenVK.dylib",
		"/usr/local/lib/libMoltenVK.dylib",
		"libMoltenVK.dylib",
	}
	named := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(inOrder, name) })
	if !slices.Equal(named, inOrder) {
		t.Errorf("the names are %q", names)
	}
	for _, name := range libraryNames("darwin", "", "") {
		if !path.IsAbs(name) && strings.Contains(name, "/") {
			t.Errorf("%s depends on the working folder", name)
		}
	}
}

func TestEachLibraryIsTriedAndEachFailureNamed(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	damaged := filepath.Join(t.TempDir(), "damaged")
	if err := os.WriteFile(damaged, []byte("no library"), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := openFirst([]string{missing, damaged})
	if err == nil || !strings.Contains(err.Error(), missing) || !strings.Contains(err.Error(), damaged) {
		t.Errorf("got %v", err)
	}
	address, err := openFirst(append([]string{missing, damaged}, libraryNames(runtime.GOOS, "", "")...))
	if err != nil || address == 0 {
		t.Errorf("got %#x, %v", address, err)
	}
}
