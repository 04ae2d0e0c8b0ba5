// Package voxelshader expands voxel shaders into GLSL, and compiles them: the code
// generator of Fischer, Whittaker, Lefohn and Gooch, "Semiautomatic Shader Code
// Generation for Rendering Voxelized Polygonal Models". docs/slicing.md has the language.
package voxelshader

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MostVolumes is how many a shader may declare.
const MostVolumes = 8

// Plane is one of a volume's sets of bits.
type Plane int

// The planes, in the order of a slicemap's table.
const (
	Front Plane = iota
	Back
	Solid
	Silhouette
	Planes
)

var planeNames = []string{"FRONT", "BACK", "SOLID", "SILHOUETTE"}

// Volume is what a shader needs of a bit volume.
type Volume struct {
	Name    string
	Objects []uint32 // none for all
	Closed  bool
	Reads   [Planes]bool
}

// Program is an expanded voxel shader.
type Program struct {
	Name    string
	Volumes []Volume

	body  string // line for line that of the source
	lines int
}

var (
	comment     = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/`)
	declaration = regexp.MustCompile(`^VOLUME\s+([A-Za-z_]\w*)(\s+CLOSED)?(?:\s+OBJECTS\s*\(([^()]*)\))?(\s+CLOSED)?\s*;`)
	argument    = regexp.MustCompile(`^\w+\s*\(\s*([A-Za-z_]\w*)\s*([,)])`)
	keyword     = regexp.MustCompile(`\b(VOLUME|FOR_SLICES|FRONT|BACK|SOLID|SILHOUETTE|ENTERED|SLICES|SLICE_DEPTH|SLICE_LENGTH|PIXEL|SIZE|BACKDROP|COLOR|vx[A-Z]\w*)\b`)
)

// plain are the keywords that only stand for a name of the prelude.
var plain = map[string]string{
	"SLICES": "map.slices", "SLICE_DEPTH": "vxDepth", "SLICE_LENGTH": "vxLength",
	"PIXEL": "ownPixel()", "SIZE": "shot.size", "BACKDROP": "backdrop()", "COLOR": "vxColor",
}

// loads stands for a loop's reads of words, until all are known.
const loads = "\x00"

// Expand returns the program of a source, or an error that starts with its name and a line.
func Expand(name, source string) (*Program, error) {
	source = strings.NewReplacer("\r\n", "\n", "\ufeff", "", loads, " ").Replace(source)
	source = comment.ReplaceAllStringFunc(source, func(text string) string { return " " + newlinesOf(text) })
	p := &Program{Name: name, lines: strings.Count(strings.TrimRight(source, " \t\n"), "\n") + 1}
	var body strings.Builder
	done := 0
	for _, match := range keyword.FindAllStringIndex(source, -1) {
		if match[0] < done {
			continue
		}
		glsl, length, err := p.expand(source[match[0]:match[1]], source[match[0]:])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, strings.Count(source[:match[0]], "\n")+1, err)
		}
		body.WriteString(source[done:match[0]] + glsl + newlinesOf(source[match[0]:][:length]))
		done = match[0] + length
	}
	if len(p.Volumes) == 0 {
		return nil, fmt.Errorf("%s:1: there is no volume to read: start with a line such as VOLUME model;", name)
	}
	p.body = strings.ReplaceAll(body.String()+source[done:], loads, p.loads())
	return p, nil
}

func newlinesOf(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }

// expand returns the GLSL for the keyword that a text starts with, and how much of the
// text that replaces.
func (p *Program) expand(word, text string) (glsl string, length int, err error) {
	switch {
	case plain[word] != "":
		return plain[word], len(word), nil
	case word == "VOLUME":
		length, err = p.declare(text)
		return "", length, err
	case strings.HasPrefix(word, "vx"):
		return "", 0, fmt.Errorf("names such as %s are the generator's own: choose another", word)
	}
	match := argument.FindStringSubmatch(text)
	plane := Plane(slices.Index(planeNames, word))
	if match == nil || plane < 0 && match[2] == "," {
		return "", 0, fmt.Errorf("%s takes a name, as in %[1]s(%s)", word, map[bool]string{true: "i", false: "model"}[word == "FOR_SLICES"])
	}
	if word == "FOR_SLICES" {
		return loop(match[1]), len(match[0]), nil
	}
	index := p.find(match[1])
	if index < 0 {
		return "", 0, fmt.Errorf("there is no volume %s: declare it above, with VOLUME %[1]s;", match[1])
	}
	v := &p.Volumes[index]
	if v.Closed = v.Closed || word == "ENTERED" || plane == Solid; word == "ENTERED" {
		return fmt.Sprintf("vxEntered(%d)", index), len(match[0]), nil
	}
	if v.Reads[plane] = true; match[2] == "," {
		return fmt.Sprintf("vxBit(map.planes[%d][%d],", index, plane), len(match[0]), nil
	}
	return fmt.Sprintf("(vxBits%d_%d >> (vxSlice & 31) & 1)", index, plane), len(match[0]), nil
}

func (p *Program) find(name string) int {
	return slices.IndexFunc(p.Volumes, func(v Volume) bool { return v.Name == name })
}

func (p *Program) declare(text string) (length int, err error) {
	match := declaration.FindStringSubmatch(text)
	switch {
	case match == nil:
		return 0, fmt.Errorf("declare a volume as VOLUME name; with CLOSED or OBJECTS(1, 2) before the semicolon if you need them")
	case p.find(match[1]) >= 0:
		return 0, fmt.Errorf("there is a volume %s already", match[1])
	case len(p.Volumes) == MostVolumes:
		return 0, fmt.Errorf("a shader has at most %d volumes", MostVolumes)
	}
	v := Volume{Name: match[1], Closed: match[2]+match[4] != ""}
	if strings.Contains(match[0], "(") {
		for item := range strings.SplitSeq(match[3], ",") {
			object, err := strconv.ParseUint(strings.TrimSpace(item), 10, 32)
			if err != nil {
				return 0, fmt.Errorf("OBJECTS takes the numbers of objects, not %q", strings.TrimSpace(item))
			}
			v.Objects = append(v.Objects, uint32(object))
		}
	}
	p.Volumes = append(p.Volumes, v)
	return len(match[0]), nil
}

// loop returns two loops, so that each word is read once. The inner one's test tells the
// outer whether it ran to its end, so a break leaves both.
func loop(slice string) string {
	return "for (int vxWord = vxColumn.first >> 5, vxRanOut = 1; vxRanOut == 1 && 32 * vxWord < vxColumn.end; vxWord++) " +
		"for (int " + loads + "vxStop = min(vxColumn.end, 32 * vxWord + 32), vxSlice = max(vxColumn.first, 32 * vxWord), " + slice + " = vxSlice; " +
		"(vxRanOut = int(vxSlice >= vxStop)) == 0; " + slice + " = ++vxSlice)"
}

func (p *Program) loads() string {
	var out strings.Builder
	for index, v := range p.Volumes {
		for plane, read := range v.Reads {
			if read {
				fmt.Fprintf(&out, "vxBits%d_%d = int(vxWordAt(map.planes[%[1]d][%[2]d], vxWord)), ", index, plane)
			}
		}
	}
	return out.String()
}

// bodyName is what compilers call the user's lines.
const bodyName = "voxel-shader"

// GLSL returns the whole compute shader, which starts with a prelude.
func (p *Program) GLSL(prelude string) string {
	return "#version 450\n#extension GL_GOOGLE_cpp_style_line_directive : require\n" + prelude + `
void vxShade();

void main() {
    if (!inPicture()) return;
    vxOpen();
    vxShade();
    addSample(mix(clamp(vxColor, 0.0, 1.0), vec3(0), isnan(vxColor)), NEVER);
}

void vxShade() {
#line 1 "` + bodyName + "\"\n" + p.body + "\n}\n"
}
