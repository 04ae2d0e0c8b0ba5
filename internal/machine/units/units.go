// Package units writes counts and sizes for people to read.
package units

import (
	"fmt"
	"strconv"
)

// Count returns n, which is not negative, with commas between its thousands.
func Count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Bytes returns n bytes in the largest binary unit that n fills, such as "1.5 MiB".
func Bytes(n int64) string {
	if n < 1024 {
		return fmt.Sprintf("%d B", n)
	}
	size, unit := Scale(n)
	return fmt.Sprintf("%.1f %s", size, unit)
}

// Scale converts n bytes, at least 1024, to the largest binary unit that n fills.
func Scale(n int64) (size float64, unit string) {
	larger := []string{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	size = float64(n) / 1024
	for size >= 1024 {
		size /= 1024
		larger = larger[1:]
	}
	return size, larger[0]
}
