package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/windows"

	"github.com/voxkiln/voxkiln/engine/format/internal/source"
)

// Windows cannot rename or replace a file that a program has open. Virus scanners and
// the search indexer open each new file for a moment, so a refusal is tried again.
const (
	retryEvery = 50 * time.Millisecond
	retryFor   = 2 * time.Second
)

var errInUse = errors.New("another program has it open: close it there, or write to another file")

// checkTarget returns an error if no rename can make a file at target. old describes the
// file that is there, or is nil.
func checkTarget(target string, old fs.FileInfo) error {
	// A colon starts the name of a stream, which os.Stat takes for a missing file.
	if strings.Contains(filepath.Base(target), ":") {
		return errors.New("a name cannot have a colon on Windows: choose another")
	}
	if old != nil && old.Mode().Perm()&0o200 == 0 {
		return errors.New("it is read-only: clear that attribute, or write to another file")
	}
	return nil
}

// checkNotInUse returns an error if another program keeps target from being replaced.
func checkNotInUse(target string) error {
	err := retry(context.Background(), func() error { return openToDelete(target) })
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return errInUse
	}
	return nil // any other failure of this probe need not be one of the rename
}

// openToDelete opens path with the right that replacing it takes, and closes it again.
func openToDelete(path string) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(name, windows.DELETE, shareAll, nil, windows.OPEN_EXISTING, 0, 0)
	if err != nil {
		return err
	}
	return windows.CloseHandle(handle)
}

func rename(ctx context.Context, from, to string) error {
	err := retry(ctx, func() error { return os.Rename(from, to) })
	if mayBeInUse(err) {
		const advice = "if another program has it open, close it there, or write to another file"
		return fmt.Errorf("it cannot be replaced (%w): %s", source.Cause(err), advice)
	}
	return source.Cause(err)
}

// mayBeInUse reports whether err is one that Windows gives for a file that is open.
func mayBeInUse(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}

// retry calls try until its file is not in use or the time is up, and returns its last error.
func retry(ctx context.Context, try func() error) error {
	deadline := time.Now().Add(retryFor)
	for {
		err := try()
		if !mayBeInUse(err) || time.Now().After(deadline) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryEvery):
		}
	}
}
