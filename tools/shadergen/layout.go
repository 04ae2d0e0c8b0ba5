package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

const wordBytes = 4

var (
	comment = regexp.MustCompile(`//.*`)

	// constant has a name and a value in its first two groups for a const, and in its
	// last two for a #define.
	constant     = regexp.MustCompile(`(?m)^(?:const \w+ (\w+) = (.+);|#define (\w+) (.+))`)
	constantName = regexp.MustCompile(`\b[A-Z][A-Z0-9_]+\b`)
	unsigned     = regexp.MustCompile(`\b(\d+|0x[0-9a-f]+)u\b`)

	// structure has a name and a body, and member a type, a name and an array's length.
	structure = regexp.MustCompile(`(?s)struct (\w+) \{(.*?)\};`)
	member    = regexp.MustCompile(`^(float|int|uint|[iu]?vec[234]) (\w+)(?:\[(\d+)\])?$`)
)

// translateLayout writes the constants and structs of the GLSL file at path as Go.
func translateLayout(out *strings.Builder, path string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := comment.ReplaceAllString(string(source), "")
	out.WriteString("const (\n")
	for _, match := range constant.FindAllStringSubmatch(text, -1) {
		name := match[1] + match[3]
		value := match[2] + match[4]
		fmt.Fprintf(out, "%s = %s\n", exported(name), translateExpression(value))
	}
	out.WriteString(")\n\n")
	for _, match := range structure.FindAllStringSubmatch(text, -1) {
		if err := translateStruct(out, match[1], match[2]); err != nil {
			return fmt.Errorf("struct %s: %w", match[1], err)
		}
	}
	return nil
}

// translateExpression drops the u of unsigned literals, and gives constants their Go names.
func translateExpression(glsl string) string {
	return constantName.ReplaceAllStringFunc(unsigned.ReplaceAllString(glsl, "$1"), exported)
}

// translateStruct spells out the padding that std430 puts in and Go does not. It
// adds constants for the offset of each field, and for the size.
func translateStruct(out *strings.Builder, name, body string) error {
	var offsets strings.Builder
	words := 0 // the size so far
	structAlignment := 1
	padTo := func(alignment int) {
		gap := (alignment - words%alignment) % alignment
		if gap > 0 {
			fmt.Fprintf(out, "_ [%d]uint32\n", gap)
			words += gap
		}
	}

	fmt.Fprintf(out, "type %s struct {\n", name)
	declarations := strings.TrimSuffix(strings.TrimSpace(body), ";")
	for declaration := range strings.SplitSeq(declarations, ";") {
		f, err := parseField(declaration)
		if err != nil {
			return err
		}
		padTo(f.alignment)
		fmt.Fprintf(out, "%s %s\n", f.name, f.goType)
		fmt.Fprintf(&offsets, "%s%s = %d\n", name, f.name, wordBytes*words)
		words += f.words
		structAlignment = max(structAlignment, f.alignment)
	}
	padTo(structAlignment)
	fmt.Fprintf(out, "}\n\nconst (\n%s%sBytes = %d\n)\n\n", &offsets, name, wordBytes*words)
	return nil
}

// field is a member of a GLSL struct, as Go declares it.
type field struct {
	name      string
	goType    string
	words     int
	alignment int // in words
}

// scalarTypes is indexed by the first letter of a GLSL type.
var scalarTypes = map[byte]string{'f': "float32", 'v': "float32", 'i': "int32", 'u': "uint32"}

func parseField(declaration string) (field, error) {
	match := member.FindStringSubmatch(strings.TrimSpace(declaration))
	if match == nil {
		return field{}, fmt.Errorf("cannot translate %q", declaration)
	}
	glslType, name, arrayLength := match[1], match[2], match[3]
	f := field{name: strings.ToUpper(name[:1]) + name[1:], goType: scalarTypes[glslType[0]], words: 1}
	if _, width, isVector := strings.Cut(glslType, "vec"); isVector {
		f.goType = "[" + width + "]" + f.goType
		f.words = int(width[0] - '0')
	}
	f.alignment = f.words
	if f.words == 3 {
		f.alignment = 4
	}
	if arrayLength == "" {
		return f, nil
	}

	length, err := strconv.Atoi(arrayLength)
	if err != nil {
		return field{}, err
	}
	if f.words != f.alignment {
		return field{}, fmt.Errorf("%s: an array of three-vectors has gaps", name)
	}
	f.goType = "[" + arrayLength + "]" + f.goType
	f.words *= length
	return f, nil
}
