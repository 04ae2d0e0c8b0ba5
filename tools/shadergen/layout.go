package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

var (
	comment      = regexp.MustCompile(`//.*`)
	constant     = regexp.MustCompile(`(?m)^(?:const \w+ (\w+) = (.+);|#define (\w+) (.+))`)
	constantName = regexp.MustCompile(`\b[A-Z][A-Z0-9_]+\b`)
	unsigned     = regexp.MustCompile(`\b(\d+|0x[0-9a-f]+)u\b`)
	structure    = regexp.MustCompile(`(?s)struct (\w+) \{(.*?)\};`)
	member       = regexp.MustCompile(`^(float|int|uint|[iu]?vec[234]) (\w+)(?:\[(\d+)\])?$`)
)

// translateLayout writes the constants and structs of a GLSL file as Go.
func translateLayout(out *strings.Builder, path string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := comment.ReplaceAllString(string(source), "")
	out.WriteString("const (\n")
	for _, match := range constant.FindAllStringSubmatch(text, -1) {
		value := constantName.ReplaceAllStringFunc(unsigned.ReplaceAllString(match[2]+match[4], "$1"), exported)
		fmt.Fprintf(out, "%s = %s\n", exported(match[1]+match[3]), value)
	}
	out.WriteString(")\n\n")
	for _, match := range structure.FindAllStringSubmatch(text, -1) {
		if err := translateStruct(out, match[1], match[2]); err != nil {
			return fmt.Errorf("struct %s: %w", match[1], err)
		}
	}
	return nil
}

// translateStruct spells out the padding that std430 puts in and Go does not. It
// adds constants for the offset of each field, and for the size.
func translateStruct(out *strings.Builder, name, body string) error {
	fmt.Fprintf(out, "type %s struct {\n", name)
	words, widest := 0, 1
	var offsets strings.Builder
	pad := func(alignment int) {
		if gap := -words & (alignment - 1); gap > 0 {
			fmt.Fprintf(out, "_ [%d]uint32\n", gap)
			words += gap
		}
	}
	for declaration := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(body), ";"), ";") {
		match := member.FindStringSubmatch(strings.TrimSpace(declaration))
		if match == nil {
			return fmt.Errorf("cannot translate %q", declaration)
		}
		goType, size := map[byte]string{'f': "float32", 'v': "float32", 'i': "int32", 'u': "uint32"}[match[1][0]], 1
		if _, width, isVector := strings.Cut(match[1], "vec"); isVector {
			goType, size = "["+width+"]"+goType, int(width[0]-'0')
		}
		alignment := size
		if size == 3 {
			alignment = 4
		}
		if length, err := strconv.Atoi(match[3]); err == nil {
			if size != alignment {
				return fmt.Errorf("%s: an array of three-vectors has gaps", match[2])
			}
			goType, size = "["+match[3]+"]"+goType, size*length
		}
		pad(alignment)
		field := strings.ToUpper(match[2][:1]) + match[2][1:]
		fmt.Fprintf(out, "%s %s\n", field, goType)
		fmt.Fprintf(&offsets, "%s%s = %d\n", name, field, 4*words)
		words, widest = words+size, max(widest, alignment)
	}
	pad(widest)
	fmt.Fprintf(out, "}\n\nconst (\n%s%sBytes = %d\n)\n\n", &offsets, name, 4*words)
	return nil
}
