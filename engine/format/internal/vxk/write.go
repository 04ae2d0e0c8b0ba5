package vxk

import (
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Write streams the voxels of r to w. The bytes depend on the voxels and on shard alone.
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
	offset := int64(len(start))
	cubes := r.Cubes()
	fetchCube := func(i int) (encoded, error) { return fetch(r, cubes[i]) }
	err := parts.Run(r, len(cubes), fetchCube, func(part encoded) error {
		if part.voxels == 0 {
			return nil
		}
		index = part.appendTo(index)
		offset += part.size
		voxels += part.voxels
		_, err := w.Write(part.data)
		return err
	})
	if err != nil {
		return err
	}
	if err := r.CheckCount(voxels); err != nil {
		return err
	}
	_, err = w.Write(finishIndex(index, offset))
	return err
}

// fetch returns the encoded part in cube. A spool's parts are taken as they are. Those
// of a file are encoded anew, as another version of the compressor may have made them.
func fetch(r *parts.Reader, cube volume.Cube) (encoded, error) {
	if spool, isSpool := r.Source.(*Spool); isSpool {
		if e := spool.partEntry(cube); e != nil {
			return e.readEncoded()
		}
	}
	part, err := r.Part(cube)
	if err != nil {
		return encoded{}, err
	}
	return encode(cube, part), nil
}

// readEncoded returns the part of e as it is stored, once its checksum has matched.
func (e *entry) readEncoded() (encoded, error) {
	data, err := e.read()
	if err != nil {
		return encoded{}, err
	}
	if checksum(data) != e.checksum {
		return encoded{}, e.damaged(errChecksum)
	}
	return encoded{*e, data}, nil
}
