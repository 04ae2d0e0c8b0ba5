//go:build !windows

package atomicfile

import (
	"context"
	"io/fs"
	"os"

	"github.com/voxkiln/voxkiln/engine/format/internal/source"
)

// Outside Windows, a rename replaces any file, even one that is read-only or open.

func checkTarget(string, fs.FileInfo) error { return nil }

func checkNotInUse(string) error { return nil }

func rename(_ context.Context, from, to string) error { return source.Cause(os.Rename(from, to)) }
