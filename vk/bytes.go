package vk

import "unsafe"

// wordBytes is the size of a word, the unit in which shaders read memory.
const wordBytes = 4

// Bytes returns the memory of values, as a shader sees it. It is not a copy: writing
// to it changes values. T must be made of numbers alone.
func Bytes[T comparable](values []T) []byte {
	var zero T
	first := (*byte)(unsafe.Pointer(unsafe.SliceData(values)))
	return unsafe.Slice(first, len(values)*int(unsafe.Sizeof(zero)))
}

// BytesOf returns the memory that value points to, on the terms of [Bytes].
func BytesOf[T comparable](value *T) []byte { return Bytes(unsafe.Slice(value, 1)) }

func pointerTo(data []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(data)) }
