// Package unpack bounds what a file may unpack to, so that a small one cannot take
// all memory or time. Readers ask it before they allocate.
package unpack

import (
	"fmt"
	"math"
)

// The default limits. Each has a floor, and grows with the file so that large honest
// files pass.
const (
	// A .npz that Voxkiln wrote packs up to about 110 times, and a .binvox 64 times.
	heldFloor = 1 << 30
	heldRatio = 128

	// A flat surface of one colour is honest, and packs about 2,000 times with albedo
	// alone, and up to about 5,000 times with more channels.
	totalFloor = 8 << 30
	totalRatio = 8192
)

// Limit is how many bytes one file may unpack to.
type Limit struct {
	Held  int64 // in memory at once
	Total int64 // one piece after another
}

// None is for data that this process has packed itself.
var None = Limit{Held: math.MaxInt64, Total: math.MaxInt64}

// For returns the limit of a file. chosen is the user's, or 0 for the default. A low
// one does not stop a stream, which takes little memory however long it is.
func For(fileSize, chosen int64) Limit {
	limit := Limit{
		Held:  max(heldFloor, Times(fileSize, heldRatio)),
		Total: max(totalFloor, Times(fileSize, totalRatio)),
	}
	if chosen > 0 {
		limit.Held = chosen
		limit.Total = max(limit.Total, chosen)
	}
	return limit
}

// CheckHeld returns an error if size is too much to have in memory. what is the
// subject of the message, such as "it".
func (l Limit) CheckHeld(what string, size int64) error { return check(what, size, l.Held) }

// CheckTotal returns an error if size is too much to go through.
func (l Limit) CheckTotal(size int64) error { return check("in all, it", size, l.Total) }

// HasRoomToGrow reports whether slices may grow to size step by step. The copies that
// they leave behind take several times as much until they are collected.
func (l Limit) HasRoomToGrow(size int64) bool { return size <= l.Held/4 }

func check(what string, size, limit int64) error {
	if size <= limit {
		return nil
	}
	return fmt.Errorf("%s unpacks to %s, above the limit of %s: if you trust the file, raise the limit with --max-unpacked (LoadOptions.MaxUnpacked)",
		what, sizeText(size, math.Ceil), sizeText(limit, math.Floor))
}

// sizeText takes the way to round, since a size that is named must do as a limit.
func sizeText(bytes int64, round func(float64) float64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%d B", bytes)
	}
	size := float64(bytes) / 1024
	unit := 0
	for size >= 1024 {
		size /= 1024
		unit++
	}
	return fmt.Sprintf("%.1f %ciB", round(10*size)/10, "KMGTPE"[unit])
}

// Times multiplies two numbers from 0 up. It stops far above any real size, and low
// enough that a few hundred results can be added without overflow.
func Times(count, size int64) int64 {
	const most = 1 << 54
	if size > 0 && count > most/size {
		return most
	}
	return count * size
}
