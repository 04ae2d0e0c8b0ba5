package npz

import (
	"archive/zip"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// blendPrefix starts the comment of a channel's entry in the archive. Keeping the
// blend rule there spares an extra array.
const blendPrefix = "blend="

var elementTypes = map[volume.Type]dtype{
	volume.SRGB8:   {kind: 'u', size: 1},
	volume.Uint32:  {kind: 'u', size: 4},
	volume.Float16: {kind: 'f', size: 2},
	volume.Float32: {kind: 'f', size: 4},
}

// channelOf returns the channel that an array of the given header holds, if its
// name, type and shape allow it to be one.
func channelOf(file *zip.File, h header, rows int) (c volume.Channel, ok bool) {
	c = volume.Channel{
		Name:       strings.TrimSuffix(file.Name, ".npy"),
		Components: columnsOf(h, rows),
		Blend:      volume.Average,
	}
	for channelType, element := range elementTypes {
		isNarrowed := h.size == 8 && channelType == volume.Float32 // from numpy's default float
		if h.kind == element.kind && (h.size == element.size || isNarrowed) {
			c.Type = channelType
		}
	}
	if c.Type == volume.Uint32 {
		c.Blend = volume.Max // the average of two ids is neither
	}
	if (volume.Layout{c}).Validate() != nil {
		return c, false
	}
	if rule, stated := strings.CutPrefix(file.Comment, blendPrefix); stated {
		c.Blend = volume.Blend(rule)
	}
	return c, true
}

// copyValues stores a batch of a table's rows as channel c, in rows that are stride apart.
func (t *table) copyValues(rows []byte, stride int, c volume.Channel, batch []byte) {
	size := c.Type.Bytes()
	for row := 0; len(batch) > 0; row += stride {
		for component := range c.Components {
			if t.size != size {
				c.Encode(rows[row:], component, t.float(batch))
			} else {
				element := rows[row+component*size:][:size]
				copy(element, batch)
				if t.bigEndian {
					slices.Reverse(element)
				}
			}
			batch = batch[t.size:]
		}
	}
}
