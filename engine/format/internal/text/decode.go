// Package text reads the text that model files are saved as.
//
// The encoding may be UTF-8 (or a code page that extends ASCII), UTF-16, or
// UTF-32 with a byte-order mark. Lines end in LF, CRLF or CR, and any run of
// spaces and tabs separates fields. Numbers are correctly rounded. A decimal
// comma is refused by name, since "1,234" has two readings.
package text

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const utf8Mark = "\xef\xbb\xbf"

// Decode returns data as UTF-8 without a byte-order mark. UTF-16 is recognised
// by its mark, or without one if it starts with two ASCII characters. Anything
// that needs no conversion is returned as a part of data, not as a copy.
func Decode(data []byte) ([]byte, error) {
	wide, unit := wideEncoding(data)
	if wide != nil {
		unitBits := 8 * unit
		if len(data)%unit != 0 {
			return nil, fmt.Errorf("the UTF-%d text is cut off inside a character: copy or export the file again",
				unitBits)
		}
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("the UTF-%d text is damaged (%w): export the file again", unitBits, err)
		}
		data = decoded
	}
	// A tool that takes a mark for text writes a second one before it.
	for hasPrefix(data, utf8Mark) {
		data = data[len(utf8Mark):]
	}
	return data, nil
}

// wideEncoding returns the encoding of data and the bytes in its code unit, or
// nil if the unit is a byte.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	asciiAt := func(low, high int) bool {
		return len(data) >= 4 && data[high] == 0 && data[low] != 0 && data[low] < 0x80
	}
	switch {
	case hasPrefix(data, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case hasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case hasPrefix(data, "\xff\xfe"), asciiAt(0, 1) && asciiAt(2, 3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case hasPrefix(data, "\xfe\xff"), asciiAt(1, 0) && asciiAt(3, 2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

func hasPrefix(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
