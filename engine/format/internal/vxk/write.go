package vxk

import (
	"cmp"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Write streams a volume to w. The bytes depend on its voxels and the shard alone.
func Write(w io.Writer, r *parts.Reader, shard Shard) error {
	if err := shard.Validate(); err != nil {
		return err
	}
	start := header{r.Grid(), r.Layout(), shard}.encode()
	if _, err := w.Write(start); err != nil {
		return err
	}
	var index []byte
	var voxels int64
	cubes, offset := r.Cubes(), int64(len(start))
	err := parts.Run(r, len(cubes), func(i int) (encoded, error) { return fetch(r, cubes[i]) }, func(part encoded) error {
		if part.voxels == 0 {
			return nil
		}
		index, offset, voxels = part.appendTo(index), offset+part.size, voxels+part.voxels
		_, err := w.Write(part.data)
		return err
	})
	if err := cmp.Or(err, r.CheckCount(voxels)); err != nil {
		return err
	}
	_, err = w.Write(finishIndex(index, offset))
	return err
}

// fetch takes a spool's parts as they are. Those of a file are encoded anew, as
// another version of the compressor may have made them.
func fetch(r *parts.Reader, cube volume.Cube) (encoded, error) {
	if spool, isSpool := r.Source.(*Spool); isSpool {
		if e := spool.partEntry(cube); e != nil {
			data, err := e.read()
			if err == nil && checksum(data) != e.checksum {
				err = e.damaged(errChecksum)
			}
			return encoded{*e, data}, err
		}
	}
	part, err := r.Part(cube)
	if err != nil {
		return encoded{}, err
	}
	return encode(cube, part), nil
}
