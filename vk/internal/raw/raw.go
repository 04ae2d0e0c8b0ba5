// Package raw is the Vulkan binding: generated structures and commands, and a
// loader that needs no cgo. Commands set sType in the structures that they are
// given. Only 64-bit systems are supported.
package raw

//go:generate go run ../../../tools/vkgen api.txt .

import "unsafe"

// Values that the registry gives as C expressions.
const (
	WholeSize          = ^uint64(0)
	QueueFamilyIgnored = ^uint32(0)
)

// stampable is a pointer to a structure whose stamp method sets its sType.
type stampable[T comparable] interface {
	*T
	stamp()
}

// stampAll sets sType in the array of count structures that starts at first, which may be nil.
func stampAll[T comparable, P stampable[T]](first P, count uint32) {
	if first == nil {
		return
	}
	all := unsafe.Slice((*T)(first), count)
	for i := range all {
		P(&all[i]).stamp()
	}
}

// Link returns s for use in another structure's Next field.
func Link[T comparable, P stampable[T]](s P) unsafe.Pointer {
	s.stamp()
	return unsafe.Pointer(s)
}

// Enumerate runs a command that is called once for a count and once for the items.
func Enumerate[T comparable](command func(count *uint32, items *T) error) ([]T, error) {
	var count uint32
	if err := command(&count, nil); err != nil || count == 0 {
		return nil, err
	}
	items := make([]T, count)
	err := command(&count, &items[0])
	return items[:count], err
}

// CString returns s with a zero byte after it.
func CString(s string) *byte { return &append([]byte(s), 0)[0] }

// CStrings returns an array of C strings.
func CStrings(list []string) **byte {
	pointers := make([]*byte, len(list))
	for i, s := range list {
		pointers[i] = CString(s)
	}
	return unsafe.SliceData(pointers)
}

// GoString copies the C string at p, which may be nil.
func GoString(p *byte) string {
	length := 0
	for p != nil && *(*byte)(unsafe.Add(unsafe.Pointer(p), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(p, length))
}
