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

	mutex    sync.RWMutex
	room     int64
	kept     [][]byte // each is read whole, with its index as the offset
	file     *os.File
	fileSize int64
	linked   bool // the file still has a name
	closed   bool
}

// readerFunc is an io.ReaderAt.
type readerFunc func(data []byte, offset int64) (int, error)

func (read readerFunc) ReadAt(data []byte, offset int64) (int, error) { return read(data, offset) }

var errClosed = fmt.Errorf("the spool is closed: %w", fs.ErrClosed)

func newScratch(folder string, room int64) (*scratch, error) {
	s := &scratch{folder: cmp.Or(folder, os.TempDir()), room: room}
	s.inMemory = store{readerFunc(s.readKept), func(err error) error { return err }}
	info, err := os.Stat(s.folder)
	if err == nil && !info.IsDir() {
		err = errors.New("it is not a folder")
	}
	if err != nil {
		return nil, s.explain(err)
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

// put copies data, and returns where to read it.
func (s *scratch) put(data []byte) (*store, int64, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	size := int64(len(data))
	switch {
	case s.closed:
		return nil, 0, errClosed
	case size <= s.room:
		s.room, s.kept = s.room-size, append(s.kept, bytes.Clone(data))
		return &s.inMemory, int64(len(s.kept) - 1), nil
	case s.file == nil:
		file, err := os.CreateTemp(s.folder, ".voxkiln-*.tmp")
		if err != nil {
			return nil, 0, s.explain(err)
		}
		// Without a name, it goes even if the process is killed. Windows refuses.
		s.file, s.linked, s.onDisk = file, os.Remove(file.Name()) != nil, store{file, s.explain}
	}
	if _, err := s.file.WriteAt(data, s.fileSize); err != nil {
		return nil, 0, fmt.Errorf("%w: make room, or use another disk", s.explain(err))
	}
	s.fileSize += size
	return &s.onDisk, s.fileSize - size, nil
}

func (s *scratch) close() (err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file != nil {
		if err = s.file.Close(); s.linked {
			err = errors.Join(err, os.Remove(s.file.Name()))
		}
	}
	s.closed, s.kept, s.file = true, nil, nil
	return err
}
