package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func writeNew(w Output) error {
	_, err := io.WriteString(w, "new")
	return err
}

func wantAlone(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %.20q (%v), want %q", got, err, want)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v (%v), want one file", entries, err)
	}
}

func TestAFileIsReplacedWithItsPermissions(t *testing.T) {
	path := oldFile(t)
	before, _ := os.Stat(path)
	if err := Write(t.Context(), path, writeNew); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "new")
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
}

func TestALinkIsWrittenThrough(t *testing.T) {
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := Write(t.Context(), link, writeNew); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "new")
}

func TestAFailureKeepsTheOldFile(t *testing.T) {
	path, failure := oldFile(t), errors.New("failure")
	err := Write(t.Context(), path, func(w Output) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, failure)
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	wantAlone(t, path, "old")
}

func TestCancellingStopsTheWriterAndKeepsTheOldFile(t *testing.T) {
	path := oldFile(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Write(ctx, path, func(w Output) error {
		cancel()
		if _, err := w.Write(make([]byte, 1<<20)); err == nil {
			t.Error("a write went through after the cancellation")
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantAlone(t, path, "old")
}

func TestCheckLeavesNothingBehind(t *testing.T) {
	path := oldFile(t)
	if err := errors.Join(Check(path), Check(path+"2")); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "old")
}
