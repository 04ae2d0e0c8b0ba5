package meshopt

import (
	"encoding/binary"
	"fmt"
	"math/bits"
)

// Attributes are stored as differences between neighbours, in blocks. A block has
// one plane for each byte of an element, and a plane is packed in groups. Four
// planes make a channel, which has one kind of difference.
const (
	attributesV0 = 0xa0
	attributesV1 = 0xa1

	maxBlockBytes    = 8192
	maxBlockElements = 256
	groupSize        = 16
)

// The ways to store a plane in version 1.
const (
	narrowPlane = iota
	widePlane
	zeroPlane
	literalPlane
)

// The kinds of difference. The last one has a rotation in its high four bits.
const (
	byteChannel = iota
	shortChannel
	xorChannel
)

// groupWidths gives the bits in each value of a group, by the group's header.
type groupWidths [4]int

var (
	v0Widths     = groupWidths{0, 2, 4, 8}
	narrowWidths = groupWidths{0, 1, 2, 4}
	wideWidths   = groupWidths{1, 2, 4, 8}
)

type plane [maxBlockElements]byte

func decodeAttributes(data []byte, count, stride int) ([]byte, error) {
	// The tail holds the element that the first differences apply to, and in version 1
	// the mode of each channel. Padding before it brings it to a least size.
	version := data[0]
	channels := make([]byte, stride/4)
	var tailSize, leastTailSize int
	switch version {
	case attributesV0:
		tailSize = stride
		leastTailSize = 32
	case attributesV1:
		tailSize = stride + len(channels)
		leastTailSize = 24
	default:
		return nil, headerError(version)
	}
	end := len(data) - max(tailSize, leastTailSize)
	blockElements := min(maxBlockBytes/stride/groupSize*groupSize, maxBlockElements)
	// Even a block of zeros takes a byte for each channel.
	if end < 1 || count > (end-1)/len(channels)*blockElements {
		return nil, errCutOff
	}
	tail := data[len(data)-tailSize:]
	copy(channels, tail[stride:])
	for _, channel := range channels {
		if channel > shortChannel && channel&15 != xorChannel {
			return nil, fmt.Errorf("the channel mode 0x%02x is unknown", channel)
		}
	}

	body := cursor{data: data[1:end]}
	elements := make([]byte, count*stride)
	previous := tail[:stride]
	for first := 0; first < count && !body.overran(); first += blockElements {
		block := elements[first*stride : min(first+blockElements, count)*stride]
		decodeBlock(block, &body, version, channels, previous)
		previous = block[len(block)-stride:]
	}
	if err := body.finish(); err != nil {
		return nil, err
	}
	return elements, nil
}

// decodeBlock fills block from body. channels holds the mode of each channel, and
// previous is the element before the block.
func decodeBlock(block []byte, body *cursor, version byte, channels, previous []byte) {
	stride := len(previous)
	count := len(block) / stride
	var controls []byte // two bits for each plane
	if version == attributesV1 {
		controls = body.take(len(channels))
	}
	for c, channel := range channels {
		var planes [4]plane
		for i := range planes {
			if version == attributesV0 {
				planes[i].unpack(body, count, v0Widths)
			} else {
				planes[i].read(body, count, (controls[c]>>(2*i))&3)
			}
		}
		accumulate(block[4*c:], stride, &planes, channel, binary.LittleEndian.Uint32(previous[4*c:]))
	}
}

// addPacked adds zigzag differences to the numbers of the given width that are packed
// in value, with no carry between them. lows has the lowest bit of each number set.
func addPacked(value, zigzag uint32, width int, lows uint32) uint32 {
	highs := lows << (width - 1)
	magnitudes := (zigzag >> 1) &^ highs
	signs := (zigzag & lows) * ((1 << width) - 1) // all ones for a negative difference
	delta := magnitudes ^ signs
	// Add all but the highest bits, so that nothing carries over, and then those by xor.
	return ((value &^ highs) + (delta &^ highs)) ^ ((value ^ delta) & highs)
}

// read fills a plane of version 1, which must hold zeros.
func (p *plane) read(body *cursor, count int, control byte) {
	switch control {
	case narrowPlane:
		p.unpack(body, count, narrowWidths)
	case widePlane:
		p.unpack(body, count, wideWidths)
	case zeroPlane:
	case literalPlane:
		copy(p[:], body.take(count))
	}
}

func (p *plane) unpack(body *cursor, count int, widths groupWidths) {
	groups := (count + groupSize - 1) / groupSize
	headers := body.take((groups + 3) / 4)
	for g := range groups {
		group := p[g*groupSize:][:groupSize]
		header := (headers[g/4] >> (g % 4 * 2)) & 3
		width := widths[header]
		switch width {
		case 0:
		case 8:
			copy(group, body.take(groupSize))
		default:
			unpackGroup(group, body, width)
		}
	}
}

// unpackGroup reads values of 1, 2 or 4 bits. All ones stands for a whole byte,
// which follows the group.
func unpackGroup(group []byte, body *cursor, width int) {
	packed := body.take(groupSize * width / 8)
	escape := byte((1 << width) - 1)
	for i := range group {
		shift := i * width % 8
		if width > 1 { // only single bits start at the low end
			shift = 8 - width - shift
		}
		group[i] = (packed[i*width/8] >> shift) & escape
		if group[i] == escape {
			group[i] = body.byte()
		}
	}
}

// accumulate applies a channel's differences to value in turn, and stores each
// result a stride after the last.
func accumulate(dst []byte, stride int, planes *[4]plane, channel byte, value uint32) {
	for i := 0; i*stride < len(dst); i++ {
		delta := uint32(planes[0][i]) |
			(uint32(planes[1][i]) << 8) |
			(uint32(planes[2][i]) << 16) |
			(uint32(planes[3][i]) << 24)
		switch channel {
		case byteChannel:
			value = addPacked(value, delta, 8, 0x01010101)
		case shortChannel:
			value = addPacked(value, delta, 16, 0x00010001)
		default:
			value ^= bits.RotateLeft32(delta, -int(channel>>4))
		}
		binary.LittleEndian.PutUint32(dst[i*stride:], value)
	}
}
