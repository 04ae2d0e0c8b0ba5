// Package atomicfile replaces a file only once its new content is complete.
package atomicfile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine/format/internal/source"
)

// Check returns an error if [Write] could not now replace path. It leaves nothing behind.
func Check(path string) error {
	temporary, target, err := begin(path)
	if err != nil {
		return err
	}
	discard(temporary)
	return checkNotInUse(target)
}

// Output is a file that is written either from start to end, or at offsets.
type Output interface {
	io.Writer
	io.WriterAt
}

// Write streams what fill writes into a temporary file beside path, and renames
// it to path. After a failure, or once ctx is done, the old file is whole and the
// temporary one is gone. A link is written through, and permissions are kept.
func Write(ctx context.Context, path string, fill func(Output) error) error {
	temporary, target, err := begin(path)
	if err != nil {
		return err
	}
	defer discard(temporary)

	file := cancellable{ctx, temporary.File}
	buffered := bufio.NewWriterSize(io.NewOffsetWriter(file, 0), 1<<16)
	if err := fill(output{buffered, file}); err != nil {
		return err
	}
	// Without Sync, a crash could leave the new name on a file with no content.
	steps := []func() error{buffered.Flush, temporary.Sync, temporary.giveName, temporary.Close, ctx.Err}
	for _, step := range steps {
		if err := step(); err != nil {
			return source.Cause(err)
		}
	}
	return rename(ctx, temporary.Name(), target)
}

type draft struct {
	*os.File
	giveName func() error
}

func createDraft(name string) (*draft, error) {
	if file, giveName := createUnnamed(name); file != nil {
		return &draft{file, giveName}, nil
	}
	// Unlike os.CreateTemp, this leaves a new file's permissions to the umask.
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return &draft{file, func() error { return nil }}, err
}

// begin creates the temporary file, and returns the path that it is to replace.
func begin(path string) (temporary *draft, target string, err error) {
	target, err = filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, "", fmt.Errorf("%w: choose another path", source.Cause(err))
	case old.IsDir():
		return nil, "", errors.New("it is a folder: name a file")
	case source.IsSpecial(old.Mode()):
		return nil, "", errors.New("it is a pipe or a device: name a regular file")
	}
	if err := checkTarget(target, old); err != nil {
		return nil, "", err
	}

	folder, _ := filepath.Split(target)
	temporary, err = createDraft(folder + ".voxkiln-" + rand.Text() + ".tmp")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, "", fmt.Errorf("the folder %q does not exist: create it first", filepath.Dir(target))
	case err != nil:
		return nil, "", fmt.Errorf("cannot write in the folder %q: %w: choose another",
			filepath.Dir(target), source.Cause(err))
	}
	if old != nil {
		_ = temporary.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return temporary, target, nil
}

// discard does nothing to a file that has been closed and renamed.
func discard(temporary *draft) {
	temporary.Close()
	os.Remove(temporary.Name())
}

type output struct {
	io.Writer
	io.WriterAt
}

// cancellable fails every write once its context is done, which stops any encoder.
type cancellable struct {
	ctx  context.Context
	file *os.File
}

func (c cancellable) WriteAt(data []byte, offset int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.file.WriteAt(data, offset)
	if err != nil {
		return n, fmt.Errorf("%w: make room, or write to another disk", source.Cause(err))
	}
	return n, nil
}
