package meshopt

// cursor reads through a stream's body. Past the end it gives zeros, so that a
// decoder may ask once for many reads whether they were there.
type cursor struct {
	data []byte
	at   int
}

// padding stands in for the missing bytes of any take.
var padding [maxBlockElements]byte

func (c *cursor) take(count int) []byte {
	c.at += count
	if c.overran() {
		return padding[:count]
	}
	return c.data[c.at-count : c.at]
}

func (c *cursor) byte() byte {
	c.at++
	if c.overran() {
		return 0
	}
	return c.data[c.at-1]
}

// varint reads up to five bytes of LEB128.
func (c *cursor) varint() (value uint32) {
	for shift := 0; shift < 32; shift += 7 {
		b := c.byte()
		value |= uint32(b&0x7f) << shift
		if b < 0x80 {
			break
		}
	}
	return value
}

func (c *cursor) overran() bool { return c.at > len(c.data) }

// finish checks that exactly the whole body was read.
func (c *cursor) finish() error {
	switch {
	case c.overran():
		return errCutOff
	case c.at < len(c.data):
		return errLeftOver
	}
	return nil
}
