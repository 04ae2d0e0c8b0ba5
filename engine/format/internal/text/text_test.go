package text

import (
	"slices"
	"strings"
	"testing"
)

func TestDecodeGivesPlainUTF8(t *testing.T) {
	for name, data := range map[string]string{
		"plain":            "v é",
		"UTF-8 mark":       "\xef\xbb\xbfv é",
		"two marks":        "\xef\xbb\xbf\xef\xbb\xbfv é",
		"UTF-16LE":         "\xff\xfev\x00 \x00\xe9\x00",
		"UTF-16BE":         "\xfe\xff\x00v\x00 \x00\xe9",
		"UTF-16LE no mark": "v\x00 \x00\xe9\x00",
		"UTF-16BE no mark": "\x00v\x00 \x00\xe9",
		"UTF-32LE":         "\xff\xfe\x00\x00v\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00",
		"UTF-32BE":         "\x00\x00\xfe\xff\x00\x00\x00v\x00\x00\x00 \x00\x00\x00\xe9",
	} {
		if got, err := Decode([]byte(data)); err != nil || string(got) != "v é" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeDoesNotCopyUTF8(t *testing.T) {
	data := []byte("\xef\xbb\xbfply")
	if got, err := Decode(data); err != nil || &got[0] != &data[3] {
		t.Errorf("got a copy, or the error %v", err)
	}
}

func TestDecodeRefusesHalfACharacter(t *testing.T) {
	if _, err := Decode([]byte("\xff\xfev\x00 ")); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("got %v", err)
	}
}

func TestLinesEndInLFOrCRLFOrCR(t *testing.T) {
	data := []byte("a  b\n\tlong\tline\twith\ttabs\r\nc\r\rnaïve and long enough \nlast")
	var got []string
	for s := NewScanner(data, 0); s.Len() > 0; s.NextLine() {
		got = append(got, string(s.Field()))
		if line := Line(data, s.Offset()); line != len(got) {
			t.Errorf("line %d is numbered %d", len(got), line)
		}
	}
	if want := []string{"a", "long", "c", "", "naïve", "last"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChunksCoverTheTextAndStartWhereAllowed(t *testing.T) {
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		data := strings.Repeat("start 1"+ending+"a much longer line"+ending, ChunkSize/5)
		chunks := NewScanner([]byte(data), 0).Chunks(func(field []byte) bool { return string(field) == "start" })
		end := 0
		for _, chunk := range chunks {
			if chunk.Offset() != end || !strings.HasPrefix(data[end:], "start") {
				t.Fatalf("%q: a chunk starts at %d, after one that ends at %d", ending, chunk.Offset(), end)
			}
			end += chunk.Len()
		}
		if end != len(data) || len(chunks) < 5 {
			t.Errorf("%q: %d chunks cover %d of %d bytes", ending, len(chunks), end, len(data))
		}
	}
}

func TestQuoteIsShortAndPrintable(t *testing.T) {
	if got := Quote([]byte("\x1b[2J" + strings.Repeat("x", 1000))); !strings.HasPrefix(got, `"\x1b[2J`) || len(got) > 60 {
		t.Errorf("got %s", got)
	}
}
