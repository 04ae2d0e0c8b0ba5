package npz

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/x448/float16"

	"github.com/voxkiln/voxkiln/engine/format/internal/endian"
)

const (
	npyMagic      = "\x93NUMPY"
	npyAlignment  = 64
	maxHeaderSize = 10000 // numpy's own limit
)

// header describes the array in a .npy file.
type header struct {
	dtype
	shape   []int
	fortran bool // the first index changes fastest
}

// dtype is a numeric element type.
type dtype struct {
	bigEndian bool
	kind      byte // 'b', 'i', 'u' or 'f'
	size      int
}

var (
	boolType    = dtype{kind: 'b', size: 1}
	int32Type   = dtype{kind: 'i', size: 4}
	float64Type = dtype{kind: 'f', size: 8}
)

// encodeHeader returns the start of a version 1.0 file, little-endian and in C order.
func encodeHeader(t dtype, shape ...int) []byte {
	order := '<'
	if t.size == 1 {
		order = '|'
	}
	dict := fmt.Sprintf("{'descr': '%c%c%d', 'fortran_order': False, 'shape': %s, }",
		order, t.kind, t.size, tuple(shape))
	start := []byte(npyMagic + "\x01\x00")
	unpadded := len(start) + 2 + len(dict) + 1 // with the dict's length and its line break
	padding := (npyAlignment - unpadded%npyAlignment) % npyAlignment
	dict += strings.Repeat(" ", padding) + "\n"
	return append(binary.LittleEndian.AppendUint16(start, uint16(len(dict))), dict...)
}

// tuple writes a shape as Python does.
func tuple(shape []int) string {
	sides := make([]string, len(shape))
	for i, side := range shape {
		sides[i] = strconv.Itoa(side)
	}
	if len(shape) == 1 {
		return "(" + sides[0] + ",)"
	}
	return "(" + strings.Join(sides, ", ") + ")"
}

var (
	descrEntry   = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|])(b1|[iu][1248]|f[248])['"]`)
	fortranEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
	digits       = regexp.MustCompile(`\d+`)

	errHeader   = errors.New("its .npy header is damaged")
	errElements = errors.New("its elements are not integers, floats or booleans")
)

// readHeader leaves r at the first element. It takes versions 1 to 3.
func readHeader(r io.Reader) (header, error) {
	dict, err := readDict(r)
	if err != nil {
		return header{}, err
	}
	descr := descrEntry.FindStringSubmatch(dict)
	fortran := fortranEntry.FindStringSubmatch(dict)
	shape := shapeEntry.FindStringSubmatch(dict)
	if fortran == nil || shape == nil {
		return header{}, errHeader
	}
	if descr == nil {
		return header{}, errElements
	}
	order := descr[1]
	code := descr[2] // such as "f4"
	element := dtype{bigEndian: order == ">", kind: code[0], size: int(code[1] - '0')}
	h := header{dtype: element, fortran: fortran[1] == "True"}
	for _, number := range digits.FindAllString(shape[1], -1) {
		side, err := strconv.Atoi(number)
		if err != nil {
			return header{}, errHeader
		}
		h.shape = append(h.shape, side)
	}
	return h, nil
}

func readDict(r io.Reader) (string, error) {
	var start [len(npyMagic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return "", err
	}
	major := start[len(npyMagic)]
	if string(start[:len(npyMagic)]) != npyMagic || major < 1 || major > 3 {
		return "", errHeader
	}
	var length [4]byte // version 1 has only the first two
	if _, err := io.ReadFull(r, length[:2*min(major, 2)]); err != nil {
		return "", err
	}
	size := binary.LittleEndian.Uint32(length[:])
	if size > maxHeaderSize {
		return "", errHeader
	}
	dict := make([]byte, size)
	_, err := io.ReadFull(r, dict)
	return string(dict), err
}

// bits returns the element at the start of data, not yet given a meaning.
func (t dtype) bits(data []byte) uint64 { return endian.Unsigned(data, t.size, t.bigEndian) }

// integer returns the element at the start of data. The type must not be a float.
func (t dtype) integer(data []byte) int {
	if t.kind == 'u' {
		return int(min(t.bits(data), math.MaxInt))
	}
	return int(endian.Signed(t.bits(data), t.size))
}

// float returns the element at the start of data.
func (t dtype) float(data []byte) float64 {
	switch {
	case t.kind != 'f':
		return float64(t.integer(data))
	case t.size == 2:
		return float64(float16.Frombits(uint16(t.bits(data))).Float32())
	case t.size == 4:
		return float64(math.Float32frombits(uint32(t.bits(data))))
	}
	return math.Float64frombits(t.bits(data))
}
