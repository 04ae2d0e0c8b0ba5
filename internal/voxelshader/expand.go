package voxelshader

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	comment = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/`)

	// keyword also matches the generator's own names, so that they can be refused.
	keyword = regexp.MustCompile(`\b(VOLUME|FOR_SLICES|FRONT|BACK|SOLID|SILHOUETTE|ENTERED|` +
		`SLICES|SLICE_DEPTH|SLICE_LENGTH|PIXEL|SIZE|BACKDROP|COLOR|vx[A-Z]\w*)\b`)

	// declaration has four groups: the name, CLOSED before OBJECTS, the list of objects,
	// and CLOSED after it.
	declaration = regexp.MustCompile(
		`^VOLUME\s+([A-Za-z_]\w*)(\s+CLOSED)?(?:\s+OBJECTS\s*\(([^()]*)\))?(\s+CLOSED)?\s*;`)

	// callStart has two groups: the first argument, and the comma or parenthesis after it.
	callStart = regexp.MustCompile(`^\w+\s*\(\s*([A-Za-z_]\w*)\s*([,)])`)
)

// planeKeywords is indexed by Plane.
var planeKeywords = []string{"FRONT", "BACK", "SOLID", "SILHOUETTE"}

// aliases holds the keywords that only stand for something in the prelude.
var aliases = map[string]string{
	"SLICES":       "map.slices",
	"SLICE_DEPTH":  "vxDepth",
	"SLICE_LENGTH": "vxLength",
	"PIXEL":        "ownPixel()",
	"SIZE":         "shot.size",
	"BACKDROP":     "backdrop()",
	"COLOR":        "vxColor",
}

// loadsPlaceholder stands for a loop's loads of words, until the whole source has been
// read and it is known which planes they are from.
const loadsPlaceholder = "\x00"

// Expand returns the program of source. Its error starts with name and the line at fault.
func Expand(name, source string) (*Program, error) {
	source = clean(source)
	p := &Program{Name: name, lines: countLines(strings.TrimRight(source, " \t\n"))}
	var body strings.Builder
	done := 0 // the bytes of source that are in body
	for _, match := range keyword.FindAllStringIndex(source, -1) {
		start, end := match[0], match[1]
		if start < done { // it was a part of the last expansion
			continue
		}
		glsl, length, err := p.expandKeyword(source[start:end], source[start:])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, countLines(source[:start]), err)
		}
		body.WriteString(source[done:start])
		body.WriteString(glsl)
		done = start + length
		body.WriteString(newlinesOf(source[start:done])) // so that lines keep their numbers
	}
	body.WriteString(source[done:])
	if len(p.Volumes) == 0 {
		return nil, fmt.Errorf("%s:1: there is no volume to read: start with a line such as VOLUME model;", name)
	}
	p.body = strings.ReplaceAll(body.String(), loadsPlaceholder, p.wordLoads())
	return p, nil
}

// clean takes out comments, byte order marks and Windows line ends, and keeps every line
// in its place.
func clean(source string) string {
	source = strings.NewReplacer("\r\n", "\n", "\ufeff", "", loadsPlaceholder, " ").Replace(source)
	return comment.ReplaceAllStringFunc(source, func(text string) string { return " " + newlinesOf(text) })
}

func countLines(text string) int { return strings.Count(text, "\n") + 1 }

func newlinesOf(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }

// expandKeyword returns the GLSL for word, the keyword that text starts with, and how
// many bytes of text that replaces.
func (p *Program) expandKeyword(word, text string) (glsl string, length int, err error) {
	switch {
	case aliases[word] != "":
		return aliases[word], len(word), nil
	case word == "VOLUME":
		length, err = p.declareVolume(text)
		return "", length, err
	case strings.HasPrefix(word, "vx"):
		return "", 0, fmt.Errorf("names such as %s are the generator's own: choose another", word)
	}

	c, err := parseCall(word, text)
	if err != nil {
		return "", 0, err
	}
	if word == "FOR_SLICES" {
		return sliceLoop(c.argument), c.length, nil
	}
	glsl, err = p.readVolume(word, c)
	return glsl, c.length, err
}

// call is a keyword's call, as far as the comma or the parenthesis after its first argument.
type call struct {
	argument string
	hasSlice bool // a second argument follows, which is left as it is in the source
	length   int  // in bytes
}

// parseCall reads the call of word that text starts with. Only a plane takes a slice.
func parseCall(word, text string) (call, error) {
	match := callStart.FindStringSubmatch(text)
	hasSlice := match != nil && match[2] == ","
	if match == nil || (hasSlice && !slices.Contains(planeKeywords, word)) {
		example := "model"
		if word == "FOR_SLICES" {
			example = "i"
		}
		return call{}, fmt.Errorf("%s takes a name, as in %[1]s(%s)", word, example)
	}
	return call{argument: match[1], hasSlice: hasSlice, length: len(match[0])}, nil
}

// readVolume returns the GLSL for a call of ENTERED or of a plane, and notes what it needs
// of the volume.
func (p *Program) readVolume(word string, c call) (string, error) {
	index := p.findVolume(c.argument)
	if index < 0 {
		return "", fmt.Errorf("there is no volume %s: declare it above, with VOLUME %[1]s;", c.argument)
	}
	v := &p.Volumes[index]
	if word == "ENTERED" {
		v.Closed = true
		return fmt.Sprintf("vxEntered(%d)", index), nil
	}
	plane := Plane(slices.Index(planeKeywords, word))
	v.Reads[plane] = true
	if plane == Solid {
		v.Closed = true
	}
	if c.hasSlice {
		return fmt.Sprintf("vxBit(map.planes[%d][%d],", index, plane), nil
	}
	// The bit of the loop's slice, in the word that the loop has loaded.
	return fmt.Sprintf("(vxBits%d_%d >> (vxSlice & 31) & 1)", index, plane), nil
}

func (p *Program) findVolume(name string) int {
	return slices.IndexFunc(p.Volumes, func(v Volume) bool { return v.Name == name })
}

// declareVolume adds the volume whose declaration text starts with, and returns the
// length of that declaration.
func (p *Program) declareVolume(text string) (length int, err error) {
	match := declaration.FindStringSubmatch(text)
	if match == nil {
		return 0, errors.New("declare a volume as VOLUME name; " +
			"with CLOSED or OBJECTS(1, 2) before the semicolon if you need them")
	}
	v := Volume{Name: match[1], Closed: match[2] != "" || match[4] != ""}
	if p.findVolume(v.Name) >= 0 {
		return 0, fmt.Errorf("there is a volume %s already", v.Name)
	}
	if len(p.Volumes) == MostVolumes {
		return 0, fmt.Errorf("a shader has at most %d volumes", MostVolumes)
	}
	hasObjects := strings.Contains(match[0], "(") // an empty list is an error, and no list is not
	if hasObjects {
		v.Objects, err = parseObjects(match[3])
		if err != nil {
			return 0, err
		}
	}
	p.Volumes = append(p.Volumes, v)
	return len(match[0]), nil
}

func parseObjects(list string) ([]uint32, error) {
	var objects []uint32
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		object, err := strconv.ParseUint(item, 10, 32)
		if err != nil {
			return nil, fmt.Errorf("OBJECTS takes the numbers of objects, not %q", item)
		}
		objects = append(objects, uint32(object))
	}
	return objects, nil
}

// sliceLoop returns the head of a loop in which variable counts the slices of a column.
//
// It is two loops, over words and over their bits, so that each word is loaded once. The
// inner one's test tells the outer whether it ran to its end, so a break leaves both.
func sliceLoop(variable string) string {
	overWords := "for (int vxWord = vxColumn.first >> 5, vxRanOut = 1; " +
		"vxRanOut == 1 && 32 * vxWord < vxColumn.end; " +
		"vxWord++) "
	overBits := "for (int " + loadsPlaceholder +
		"vxStop = min(vxColumn.end, 32 * vxWord + 32), " +
		"vxSlice = max(vxColumn.first, 32 * vxWord), " +
		variable + " = vxSlice; " +
		"(vxRanOut = int(vxSlice >= vxStop)) == 0; " +
		variable + " = ++vxSlice)"
	return overWords + overBits
}

// wordLoads returns a declaration, for the head of a loop, of one word of every plane that is read.
func (p *Program) wordLoads() string {
	var out strings.Builder
	for index, v := range p.Volumes {
		for plane, isRead := range v.Reads {
			if isRead {
				fmt.Fprintf(&out, "vxBits%d_%d = int(vxWordAt(map.planes[%[1]d][%[2]d], vxWord)), ", index, plane)
			}
		}
	}
	return out.String()
}
