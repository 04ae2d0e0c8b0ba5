// Package record lets tests hold the product to what it has promised, in api/.
package record

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Check fails t if a line of the file at path is not in current, or if a line of current
// is not in the file. With VOXKILN_RECORD set, it adds the new lines to the file instead
// of failing for them. It never removes a line.
func Check(t *testing.T, path string, current []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range without(recorded, current) {
		t.Errorf("%s promises this, which was removed or changed: %s", path, line)
	}
	added := without(current, recorded)
	if os.Getenv("VOXKILN_RECORD") == "" {
		for _, line := range added {
			t.Errorf("this is new: %s (to promise it for good, run the test with VOXKILN_RECORD=1)", line)
		}
		return
	}
	all := slices.Concat(recorded, added)
	slices.Sort(all)
	all = slices.Compact(all)
	if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

// without returns the lines that are not among others.
func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
