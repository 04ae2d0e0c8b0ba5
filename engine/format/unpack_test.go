package format_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
)

func fileWith(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	err := os.WriteFile(path, data, 0o666)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

var refusal = regexp.MustCompile(`unpacks to [\d.]+ \w+, above the limit of [\d.]+ \w+: .*raise the limit with LoadOptions\.MaxUnpacked$`)

func wantRefusal(t *testing.T, path string, err error, part string) {
	t.Helper()
	if err == nil {
		t.Fatalf("%s is not refused", path)
	}
	message := err.Error()
	if !strings.HasPrefix(message, path) || !refusal.MatchString(message) || !strings.Contains(message, part) {
		t.Errorf("got %q, want the path, the size, the limit, the flag and %q", message, part)
	}
}

func TestSmallFilesThatUnpackToGigabytesAreRefusedBeforeThat(t *testing.T) {
	for name, bomb := range map[string]struct {
		data []byte
		want string
	}{
		"coords.npz": {npzOf(t, map[string]npzArray{"coords": statedArray("<i4", "False", 1<<30, 3)}), "12.0 GiB, above the limit of 1.0 GiB"},
		"bytes.npz":  {npzOf(t, map[string]npzArray{"coords": statedArray("|u1", "False", 1<<28, 3)}), "3.0 GiB"},
		"vast.npz":   {npzOf(t, map[string]npzArray{"coords": statedArray("<i8", "True", 1<<62, 3)}), "PiB"},
		"channels.npz": {npzOf(t, map[string]npzArray{
			"coords": statedArray("<i4", "False", 1<<23, 3),
			"heat":   statedArray("<f4", "False", 1<<23, 24),
			"wind":   statedArray("<f4", "False", 1<<23, 24),
		}), "1.6 GiB"},
		"columns.npz": {npzOf(t, map[string]npzArray{
			"coords": statedArray("<i4", "False", 1<<21, 3),
			"heat":   statedArray("<f2", "True", 1<<21, 128),
		}), "in all, it unpacks to 32.3 GiB"},
		"instances.vox": {voxOf(18), "4.0 GiB"},
		"scattered.vox": {voxOf(15), "1.2 GiB"},
		"rows.vxk":      {vxkOf(t, densePart(4), 512, 1), "in all, it unpacks to 35.5 GiB"},
		"bricks.vxk":    {vxkOf(t, densePart(0), 4096, 0), "in all, it unpacks to 32.0 GiB"},
		"cells.vxk":     {vxkOf(t, cellsPart(), 4096, 0), "above the limit of 8.0 GiB"},
	} {
		t.Run(name, func(t *testing.T) {
			path := fileWith(t, name, bomb.data)
			fuzztest.LimitMemory(t, 256<<20, nil)
			_, err := format.OpenVolume(path)
			wantRefusal(t, path, err, bomb.want)
		})
	}
}

func TestPartsThatSumUpAreStreamedButNotLoadedWhole(t *testing.T) {
	path := fileWith(t, "parts.vxk", vxkOf(t, densePart(0), 160, 0))
	fuzztest.LimitMemory(t, fuzztest.Plain, nil)
	_, err := format.LoadVolume(path)
	wantRefusal(t, path, err, "1.3 GiB, above the limit of 1.0 GiB")

	file, err := format.OpenVolume(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	last := file.Cubes()[159]
	part, err := file.Part(last)
	if err != nil || part.Count() != 63*64*64*64 {
		t.Errorf("the last part is not whole: %v", err)
	}
	all := file.Cubes()[0]
	all.Size = 4096
	_, err = file.Part(all)
	wantRefusal(t, path, err, "the cube of side 4096")
}

func TestAHeaderThatLiesIsNamedAsDamage(t *testing.T) {
	coords := npzArray{data: append(npyStart("<i4", "False", "(1000000000, 3)"), bytes.Repeat([]byte{0}, 24)...)}
	_, err := format.OpenVolume(fileWith(t, "a.npz", npzOf(t, map[string]npzArray{"coords": coords})))
	if err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("got %v", err)
	}
}
