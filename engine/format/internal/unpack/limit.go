// Package unpack bounds what a file may unpack to, so that a small one cannot take
// all memory or time. Readers ask it before they allocate.
package unpack

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/internal/machine/units"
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

// For returns the limit for a file of fileSize bytes. chosen is the user's limit, or 0 for
// the default. It replaces Held, but can only raise Total, since a stream takes little
// memory however long it is.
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

// CheckTotal returns an error if size is too much to unpack one piece after another.
func (l Limit) CheckTotal(size int64) error { return check("in all, it", size, l.Total) }

// HasRoomToGrow reports whether slices may grow to size step by step. The copies that
// they leave behind take several times as much until they are collected.
func (l Limit) HasRoomToGrow(size int64) bool { return size <= l.Held/4 }

func check(what string, size, limit int64) error {
	if size <= limit {
		return nil
	}
	const message = "%s unpacks to %s, above the limit of %s: " +
		"if you trust the file, raise the limit with LoadOptions.MaxUnpacked"
	// The size is rounded up, so that it is enough when the user gives it as the limit.
	return fmt.Errorf(message, what, sizeText(size, math.Ceil), sizeText(limit, math.Floor))
}

// sizeText is [units.Bytes] with a choice of how to round the last digit.
func sizeText(bytes int64, round func(float64) float64) string {
	if bytes < 1024 {
		return units.Bytes(bytes)
	}
	size, unit := units.Scale(bytes)
	return fmt.Sprintf("%.1f %s", round(10*size)/10, unit)
}

// Times multiplies count and size, both from 0 up. It stops far above any real size, and low
// enough that a few hundred results can be added without overflow.
func Times(count, size int64) int64 {
	const most = 1 << 54
	if size > 0 && count > most/size {
		return most
	}
	return count * size
}
