package npz

import (
	"archive/zip"
	"errors"
	"io"
	"slices"
)

// batchRows is how many voxels are decoded at a time.
const batchRows = 1 << 14

var errMissing = errors.New("no such array")

// array streams the elements of one .npy file in an archive, so that a false
// size in a header costs no memory.
type array struct {
	header
	io.ReadCloser
	file  *zip.File
	batch []byte
}

func openArray(archive *zip.Reader, key string) (*array, error) {
	i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return f.Name == key+".npy" })
	if i < 0 {
		return nil, errMissing
	}
	return openEntry(archive.File[i])
}

func openEntry(file *zip.File) (*array, error) {
	entry, err := file.Open()
	if err != nil {
		return nil, err
	}
	h, err := readHeader(entry)
	if err != nil {
		entry.Close()
		return nil, err
	}
	return &array{header: h, ReadCloser: entry, file: file}, nil
}

// next returns the bytes of count elements. They are valid until the next call.
func (a *array) next(count int) ([]byte, error) {
	a.batch = slices.Grow(a.batch[:0], count*a.size)[:count*a.size]
	_, err := io.ReadFull(a, a.batch)
	return a.batch, err
}

func (a *array) skip(count int) error {
	for ; count > 0; count -= batchRows {
		if _, err := a.next(min(count, batchRows)); err != nil {
			return err
		}
	}
	return nil
}

// finish reads past the last element, which makes the archive check its checksum.
func (a *array) finish() error {
	_, err := io.ReadFull(a, make([]byte, 1))
	if err == io.EOF {
		return nil
	}
	if err != nil {
		return err
	}
	return errors.New("it holds more data than its shape says")
}
