package vxk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/source"
)

// scratch keeps bytes in memory while there is room, and then in a temporary file.
type scratch struct {
	folder           string
	inMemory, onDisk store

	mutex      sync.RWMutex
	freeMemory int64    // bytes that kept may still take
	kept       [][]byte // each is read whole, with its index as the offset
	file       *os.File
	fileSize   int64
	linked     bool // close must remove the file
	closed     bool
}

// readerFunc is an io.ReaderAt.
type readerFunc func(data []byte, offset int64) (int, error)

func (read readerFunc) ReadAt(data []byte, offset int64) (int, error) { return read(data, offset) }

var errClosed = fmt.Errorf("the spool is closed: %w", fs.ErrClosed)

func newScratch(folder string, memory int64) (*scratch, error) {
	s := &scratch{folder: cmp.Or(folder, os.TempDir()), freeMemory: memory}
	s.inMemory = store{readerFunc(s.readKept), func(err error) error { return err }}
	info, err := os.Stat(s.folder)
	if err != nil {
		return nil, s.explain(err)
	}
	if !info.IsDir() {
		return nil, s.explain(errors.New("it is not a folder"))
	}
	return s, nil
}

func (s *scratch) explain(err error) error {
	return fmt.Errorf("cannot keep temporary data in %q: %w", s.folder, source.Cause(err))
}

func (s *scratch) checkOpen() error {
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	if s.closed {
		return errClosed
	}
	return nil
}

func (s *scratch) readKept(data []byte, index int64) (int, error) {
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	if s.closed {
		return 0, errClosed
	}
	return copy(data, s.kept[index]), nil
}

// put copies data, and returns the store and the offset at which to read it.
func (s *scratch) put(data []byte) (*store, int64, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.closed {
		return nil, 0, errClosed
	}
	size := int64(len(data))
	if size <= s.freeMemory {
		s.freeMemory -= size
		s.kept = append(s.kept, bytes.Clone(data))
		return &s.inMemory, int64(len(s.kept) - 1), nil
	}
	if s.file == nil {
		if err := s.createFile(); err != nil {
			return nil, 0, err
		}
	}
	offset := s.fileSize
	if _, err := s.file.WriteAt(data, offset); err != nil {
		return nil, 0, fmt.Errorf("%w: make room, or use another disk", s.explain(err))
	}
	s.fileSize += size
	return &s.onDisk, offset, nil
}

func (s *scratch) createFile() error {
	file, linked, err := createTemporary(s.folder)
	if err != nil {
		return s.explain(err)
	}
	s.file = file
	s.linked = linked
	s.onDisk = store{file, s.explain}
	return nil
}

func (s *scratch) close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	file := s.file
	s.closed = true
	s.kept = nil
	s.file = nil
	if file == nil {
		return nil
	}
	closeErr := file.Close()
	if !s.linked {
		return closeErr
	}
	removeErr := os.Remove(file.Name())
	return errors.Join(closeErr, removeErr)
}
