package volume

import (
	"fmt"
	"regexp"
	"slices"
)

// MaxRowBytes is the most that all channels of a voxel may take together.
const MaxRowBytes = 256

// Layout is a volume's channels. A voxel's row of bytes holds them in this order, each
// in [Channel.Bytes] bytes. An empty Layout is valid: its voxels are only set or not.
type Layout []Channel

// RowBytes returns the size of a row: a multiple of 4, and 0 without channels.
func (l Layout) RowBytes() int {
	size := 0
	for _, c := range l {
		size += c.Bytes()
	}
	return size
}

// Find returns the channel called name, and the offset in bytes at which it starts in a
// row. If there is none, found is false and the other results are zero.
func (l Layout) Find(name string) (c Channel, offset int, found bool) {
	for _, c := range l {
		if c.Name == name {
			return c, offset, true
		}
		offset += c.Bytes()
	}
	return Channel{}, 0, false
}

var channelName = regexp.MustCompile(`^[A-Za-z]\w{0,63}$`)

// reservedNames are those that files use for other things, next to the names of channels.
var reservedNames = []string{"origin", "voxel_size", "dims", "coords", "density", "none", "x", "y", "z"}

// Validate returns an error if a channel breaks the rules of [Channel], if two have one
// name, or if a row would be larger than [MaxRowBytes]. No channel may be called origin,
// voxel_size, dims, coords, density, none, x, y or z, which files use for other things.
func (l Layout) Validate() error {
	for i, c := range l {
		_, _, repeated := l[:i].Find(c.Name)
		switch {
		case !channelName.MatchString(c.Name) || slices.Contains(reservedNames, c.Name):
			return fmt.Errorf("%q cannot name a channel: use a letter and then up to 63 letters, "+
				"digits and underscores, but none of %v", c.Name, reservedNames)
		case repeated:
			return fmt.Errorf("there are two channels called %s", c.Name)
		case !c.hasValidComponents():
			return fmt.Errorf("channel %s cannot have %d components of type %q", c.Name, c.Components, c.Type)
		case c.Blend != Average && c.Blend != Max && c.Blend != Add:
			return fmt.Errorf("channel %s blends by %q: use average, max or add", c.Name, c.Blend)
		case l[:i+1].RowBytes() > MaxRowBytes:
			return fmt.Errorf("the channels take more than %d bytes a voxel", MaxRowBytes)
		}
	}
	return nil
}

// hasValidComponents reports whether c has a known type, and a count that suits it.
func (c Channel) hasValidComponents() bool {
	most := MaxRowBytes
	if c.Type == SRGB8 {
		most = colourComponents + 1
	}
	return c.Type.Bytes() > 0 && c.Components >= 1 && c.Components <= most
}
