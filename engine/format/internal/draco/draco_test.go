package draco

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

var errTooLarge = errors.New("too large")

func decodeWithin(data []byte, left int) (*Mesh, error) {
	return Decode(data, func(count, size int) error {
		if left -= count * size; left < 0 {
			return errTooLarge
		}
		return nil
	})
}

func decode(t testing.TB, data []byte) *Mesh {
	t.Helper()
	mesh, err := decodeWithin(data, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// references gives each fixture's digest, as Draco's own decoder reads it.
func references(t testing.TB) (digests map[string]string) {
	t.Helper()
	if err := json.Unmarshal(fixture(t, "reference.json"), &digests); err != nil || len(digests) == 0 {
		t.Fatalf("got %d fixtures and the error %v", len(digests), err)
	}
	return digests
}

// tolerances are half a step of the quantization, or about two for normals.
var tolerances = [...]float64{positionID: 3.01 / 4095, normalID: 0.005, uvID: 0.501 / 1023, numberID: 0}

func matches(mesh *Mesh, point uint32, want shapeCorner) bool {
	for id := range len(mesh.Attributes) {
		a := mesh.Attributes[id]
		data := a.Data[int(point)*a.Stride():]
		for c, wanted := range want[id] {
			got := float64(binary.LittleEndian.Uint16(data))
			if a.Type == Float32 {
				got = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*c:])))
			}
			if !(math.Abs(got-wanted) <= tolerances[id]) {
				return false
			}
		}
	}
	return true
}

func TestEverySpeedGivesTheEncodedShape(t *testing.T) {
	for name := range references(t) {
		t.Run(name, func(t *testing.T) {
			mesh, missing := decode(t, fixture(t, name)), shape()
			for _, got := range mesh.Triangles {
				found := slices.IndexFunc(missing, func(want [3]shapeCorner) bool {
					first := slices.IndexFunc(got[:], func(point uint32) bool { return matches(mesh, point, want[0]) })
					return first >= 0 && matches(mesh, got[(first+1)%3], want[1]) && matches(mesh, got[(first+2)%3], want[2])
				})
				if found < 0 {
					t.Fatalf("the triangle %v is not in the shape", got)
				}
				missing = slices.Delete(missing, found, found+1)
			}
			if len(missing) > 0 {
				t.Errorf("%d triangles are missing", len(missing))
			}
		})
	}
}

func TestOrderAndValuesAreThoseOfTheReferenceDecoder(t *testing.T) {
	for name, want := range references(t) {
		mesh := decode(t, fixture(t, name))
		all, _ := binary.Append(nil, binary.LittleEndian, mesh.Triangles)
		for _, id := range slices.Sorted(maps.Keys(mesh.Attributes)) {
			all = append(all, mesh.Attributes[id].Data...)
		}
		if got := sha256.Sum256(all); hex.EncodeToString(got[:]) != want {
			t.Errorf("%s has the digest %x, want %s", name, got, want)
		}
	}
}

// The parts of a stream that use what the encoder on npm has no options for.
const (
	sequentialHeader = "DRACO\x02\x02\x01\x00\x00\x00"
	metadataHeader   = "DRACO\x02\x02\x01\x00\x00\x80"
	// No attribute has any. The mesh has the subtrees a, with a subtree b, and c.
	nestedMetadata = "\x00" + "\x00\x02" + "\x01a\x01\x01k\x01v\x01" + "\x01b\x00\x00" + "\x01c\x00\x00"

	plainTriangle = "\x01\x03\x01" + "\x02\x00\x01"
	// The steps +2, -2 and +1, in three bits each, after a table with only that width.
	codedTriangle = "\x01\x03\x00" + "\x00" + "\x04\x0b\x01\x40" + "\x01\x00" + "\xac\x00"

	// One int16 with the id 9, not predicted, in two bytes each: 1, -2 and 300.
	plainIntegers = "\x01\x01" + "\x04\x03\x01\x00\x09" + "\x01" + "\xfe\x00\x02" + "\x02\x00\x03\x00\x58\x02"
)

var handMade = map[string]string{
	"plain indices":   sequentialHeader + plainTriangle + plainIntegers,
	"coded indices":   sequentialHeader + codedTriangle + plainIntegers,
	"nested metadata": metadataHeader + nestedMetadata + plainTriangle + plainIntegers,
}

func TestRareCodings(t *testing.T) {
	for name, data := range handMade {
		mesh := decode(t, []byte(data))
		if got := mesh.Attributes[9].Data; !slices.Equal(mesh.Triangles, [][3]uint32{{2, 0, 1}}) || string(got) != "\x01\x00\xfe\xff\x2c\x01" {
			t.Errorf("%s gave the triangles %v and the values % x", name, mesh.Triangles, got)
		}
	}
}

func TestFloorSqrtIsExactWhereFloatsAreNot(t *testing.T) {
	for _, root := range []uint64{1, 3, 1<<27 + 1, 1<<31 + 5, math.MaxUint32} {
		if below, at := floorSqrt(root*root-1), floorSqrt(root*root); below != int64(root)-1 || at != int64(root) {
			t.Errorf("got %d and %d around the square of %d", below, at, root)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	data := fixture(b, "speed3.drc")
	for b.Loop() {
		decode(b, data)
	}
}
