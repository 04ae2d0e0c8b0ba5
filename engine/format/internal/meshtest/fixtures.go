package meshtest

import (
	"math"
	"strings"
	"unicode/utf16"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Terrain returns a bumpy sheet of side×side squares, two triangles each. Its
// coordinates are exact as float32 and with six decimals.
func Terrain(side int) (points []geom.Vec3, faces [][3]uint32, triangles []Triangle) {
	for y := range side + 1 {
		for x := range side + 1 {
			height := math.Round(640*math.Sin(float64(x*y))) / 64
			points = append(points, geom.Vec3{float64(x) / 64, float64(y) / 32, height})
			if x < side && y < side {
				i, row := uint32(len(points)-1), uint32(side+1)
				faces = append(faces, [3]uint32{i, i + 1, i + row + 1}, [3]uint32{i, i + row + 1, i + row})
			}
		}
	}
	for _, f := range faces {
		triangles = append(triangles, Triangle{points[f[0]], points[f[1]], points[f[2]]})
	}
	return points, faces, triangles
}

// Respellings returns a text as various systems and editors would save it.
func Respellings(text string) map[string]string {
	var little, big []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		little = append(little, byte(unit), byte(unit>>8))
		big = append(big, byte(unit>>8), byte(unit))
	}
	return map[string]string{
		"plain":               text,
		"CRLF":                strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(text, "\n", "\r"),
		"tabs":                strings.ReplaceAll(text, " ", "\t"),
		"padded lines":        strings.ReplaceAll(text, "\n", " \t\n\n  "),
		"no last line end":    strings.TrimSuffix(text, "\n"),
		"Ctrl-Z":              text + "\x1a",
		"upper case":          strings.ToUpper(text),
		"UTF-8 mark":          "\xef\xbb\xbf" + text,
		"UTF-16LE":            "\xff\xfe" + string(little),
		"UTF-16BE":            "\xfe\xff" + string(big),
		"UTF-16 with no mark": string(little),
	}
}
