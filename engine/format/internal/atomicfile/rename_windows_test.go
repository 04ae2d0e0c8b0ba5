package atomicfile

import (
	"os"
	"strings"
	"testing"
	"time"
)

// holdOpen opens path as most programs do, which keeps others from replacing it.
func holdOpen(t *testing.T, path string) *os.File {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

// wantRefusal wants part in the errors of both Check and Write.
func wantRefusal(t *testing.T, path, part string) {
	t.Helper()
	for _, err := range []error{Check(path), Write(t.Context(), path, writeNew)} {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want %q in it", err, part)
		}
	}
}

func TestAFileThatStaysOpenIsRefusedAndKept(t *testing.T) {
	path := oldFile(t)
	holdOpen(t, path)
	wantRefusal(t, path, "another program has it open")
	wantAlone(t, path, "old")
}

func TestAFileThatIsOpenForAMomentIsReplaced(t *testing.T) {
	path := oldFile(t)
	err := Write(t.Context(), path, func(w Output) error {
		scanner := holdOpen(t, path)
		time.AfterFunc(300*time.Millisecond, func() { scanner.Close() })
		return writeNew(w)
	})
	if err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "new")
}

func TestAReadOnlyFileIsRefusedAndKept(t *testing.T) {
	path := oldFile(t)
	if err := os.Chmod(path, 0o444); err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, path, "read-only")
	wantAlone(t, path, "old")
}

func TestANameWithAColonIsRefused(t *testing.T) {
	path := oldFile(t)
	err := checkTarget(path+"-12:30.vxk", nil)
	if err == nil || !strings.Contains(err.Error(), "colon") {
		t.Errorf("got the error %v", err)
	}
	if err := checkTarget("C:out.vxk", nil); err != nil {
		t.Errorf("a drive's colon gives the error %v", err)
	}
}
