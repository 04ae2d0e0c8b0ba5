// Package record lets tests hold the product to what it has promised, in api/.
package record

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Check fails if a line of a record is no longer current, or if a current one is not
// recorded. With VOXKILN_RECORD set, it adds the new ones. It never removes any.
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
	all := slices.Compact(slices.Sorted(slices.Values(append(recorded, added...))))
	if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
