package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/machine/units"
)

// ForTerminal returns text ready for a terminal: on one line, with control characters escaped,
// since it may come from a file, and with flags in place of options, as [NameFlags] does.
func ForTerminal(text string) string {
	isBreak := func(r rune) bool { return r == '\n' || r == '\t' }
	line := strings.Join(strings.FieldsFunc(NameFlags(text), isBreak), " ")
	var out strings.Builder
	for _, r := range line {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

// Warn prints each of warnings to w, on a line of its own.
func Warn(w io.Writer, warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, "warning:", ForTerminal(warning))
	}
}

// PrintJSON prints object to w, indented. It changes no text, so pass the library's
// messages in object through [NameFlags] first.
func PrintJSON[T any](w io.Writer, object T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// Table is rows of cells, printed in columns.
type Table [][]string

// Add appends a row of cells.
func (t *Table) Add(cells ...string) { *t = append(*t, cells) }

// Print prints the table to w.
func (t Table) Print(w io.Writer) error {
	const gap = 2 // spaces between columns
	columns := tabwriter.NewWriter(w, 0, 0, gap, ' ', 0)
	for _, row := range t {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = ForTerminal(cell)
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	return columns.Flush()
}

// Count returns n with commas between its thousands.
func Count(n int64) string { return units.Count(n) }

// Bytes returns n bytes in the unit that suits them, such as "1.5 MiB".
func Bytes(n int64) string { return units.Bytes(n) }

// Dims returns the dimensions of g, such as "64x32x64".
func Dims(g volume.Grid) string { return fmt.Sprintf("%dx%dx%d", g.Dims[0], g.Dims[1], g.Dims[2]) }
