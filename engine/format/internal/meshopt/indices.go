package meshopt

import "encoding/binary"

const (
	indicesHeader = 0xd1
	indicesTail   = 4
)

// decodeIndices reads indices in any order. Each is a step from one of two
// earlier ones.
func decodeIndices(data []byte, count, stride int) ([]byte, error) {
	if data[0] != indicesHeader {
		return nil, headerError(data[0])
	}
	end := len(data) - indicesTail
	if count > end-1 {
		return nil, errCutOff
	}
	body := cursor{data: data[1:end]}
	indices := make([]byte, 0, count*stride)
	var baselines [2]uint32
	for range count {
		code := body.varint()
		which := code & 1
		baselines[which] += unzigzag(code >> 1)
		indices = appendIndex(indices, baselines[which], stride)
	}
	if err := body.finish(); err != nil {
		return nil, err
	}
	return indices, nil
}

func appendIndex(indices []byte, index uint32, stride int) []byte {
	if stride == 2 {
		return binary.LittleEndian.AppendUint16(indices, uint16(index))
	}
	return binary.LittleEndian.AppendUint32(indices, index)
}

// unzigzag turns 0, 1, 2, 3, ... into 0, -1, 1, -2, ..., in two's complement.
func unzigzag(v uint32) uint32 { return (v >> 1) ^ -(v & 1) }
