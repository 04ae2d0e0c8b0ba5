package vox

import (
	"fmt"
	"strconv"
)

// transform takes the point p to the one with sign[a]·p[axis[a]] + offset[a] on axis a.
type transform struct{ axis, sign, offset [3]int }

var identity = transform{axis: [3]int{0, 1, 2}, sign: [3]int{1, 1, 1}}

// parseTransform reads a frame's rotation and translation.
func parseTransform(frame map[string]string) (transform, error) {
	t := identity
	if text, ok := frame["_t"]; ok {
		var x, y, z int32
		if _, err := fmt.Sscan(text, &x, &y, &z); err != nil {
			return t, damaged(fmt.Sprintf("%.80q is no translation", text))
		}
		t.offset = [3]int{int(x), int(y), int(z)}
	}
	if text, ok := frame["_r"]; ok {
		// From the lowest bit up: two bits for the axis of the first row, two for that of
		// the second, and one for the sign of each of the three rows.
		packed, err := strconv.Atoi(text)
		first := packed & 3
		second := (packed >> 2) & 3
		if err != nil || first == 3 || second == 3 || first == second {
			return t, damaged(fmt.Sprintf("%.80q is no rotation", text))
		}
		t.axis = [3]int{first, second, 3 - first - second}
		for a := range 3 {
			negated := (packed >> (4 + a)) & 1
			t.sign[a] = 1 - 2*negated
		}
	}
	return t, nil
}

// after returns the transform that applies inner first, and then t.
func (t transform) after(inner transform) (product transform) {
	for a, from := range t.axis {
		product.axis[a] = inner.axis[from]
		product.sign[a] = t.sign[a] * inner.sign[from]
		product.offset[a] = t.sign[a]*inner.offset[from] + t.offset[a]
	}
	return product
}

// voxel returns where t takes a voxel. On a negated axis, its greatest corner
// becomes its least.
func (t *transform) voxel(c cell) (moved cell) {
	for a, from := range t.axis {
		moved[a] = t.sign[a]*c[from] + min(t.sign[a], 0) + t.offset[a]
	}
	return moved
}
