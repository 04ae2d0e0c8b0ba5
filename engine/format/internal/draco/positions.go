package draco

// positions is the quantized positions, from which normals and texture coordinates
// are predicted. All of that is in integers, to give what the encoder got.
type positions struct {
	order  *traversal
	values []int32
}

func (p *positions) at(c corner) vector {
	v := p.values[3*p.order.entryAt(c):][:3]
	return vector{int64(v[0]), int64(v[1]), int64(v[2])}
}

type vector struct{ x, y, z int64 }

func (a vector) plus(b vector) vector { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }

func (a vector) minus(b vector) vector { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }

func (a vector) dot(b vector) int64 { return a.x*b.x + a.y*b.y + a.z*b.z }

func (a vector) cross(b vector) vector {
	return vector{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

// scaled multiplies by a fraction, and rounds towards zero.
func (a vector) scaled(times, over int64) vector {
	return vector{a.x * times / over, a.y * times / over, a.z * times / over}
}

func (a vector) manhattan() int64 { return abs(a.x) + abs(a.y) + abs(a.z) }

func abs[T int32 | int64 | float32](v T) T { return max(v, -v) }
