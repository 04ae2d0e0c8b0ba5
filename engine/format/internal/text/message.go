package text

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Line returns the number, from 1, of the line that holds data[offset].
// Counting only when there is something to report keeps it out of the parsers.
func Line(data []byte, offset int) int {
	before := data[:offset]
	count := func(ending string) int { return bytes.Count(before, []byte(ending)) }
	return 1 + count("\n") + count("\r") - count("\r\n")
}

// AtLine returns err with the number of the line that holds data[offset].
func AtLine(data []byte, offset int, err error) error {
	return fmt.Errorf("line %d: %w", Line(data, offset), err)
}

// Quote returns a part of a file as short text that is safe to print.
func Quote(field []byte) string {
	const longest = 40
	if len(field) > longest {
		return fmt.Sprintf("%q...", field[:longest])
	}
	return fmt.Sprintf("%q", field)
}

// Name returns a name from a file as trimmed, valid UTF-8. One that is not UTF-8
// is taken for Windows-1252, in which many exporters write.
func Name(field []byte) string {
	if !utf8.Valid(field) {
		field, _ = charmap.Windows1252.NewDecoder().Bytes(field) // every byte has a meaning
	}
	return string(bytes.TrimSpace(field))
}
