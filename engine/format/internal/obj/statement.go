package obj

import (
	"bytes"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// statement is the kind of a line.
type statement int

const (
	unknown statement = iota
	ignored           // says nothing that a scene can hold
	comment
	vertex // this and the next two are in the order of their lists
	textureVertex
	vertexNormal
	face
	objectName
	materialName
	materialLibrary
	pointList
	polyline
	surface
)

var statements = map[string]statement{
	"v": vertex, "vt": textureVertex, "vn": vertexNormal, "f": face, "fo": face, "o": objectName,
	"usemtl": materialName, "mtllib": materialLibrary,
	"p": pointList, "l": polyline, "curv": polyline, "surf": surface,

	"vc": ignored, "g": ignored, "s": ignored, "mg": ignored,
	"maplib": ignored, "usemap": ignored,
	"bevel": ignored, "c_interp": ignored, "d_interp": ignored, "lod": ignored,
	"shadow_obj": ignored, "trace_obj": ignored, "ctech": ignored, "stech": ignored,

	// These describe a curve or a surface, which is counted once.
	"vp": ignored, "cstype": ignored, "deg": ignored, "bmat": ignored, "step": ignored,
	"curv2": ignored, "parm": ignored, "trim": ignored, "hole": ignored, "scrv": ignored,
	"sp": ignored, "con": ignored, "end": ignored,
}

// classify returns the kind of the line that starts with keyword.
func classify(keyword []byte) statement {
	// Nearly every line is one of these, and a map is slow by comparison.
	switch string(keyword) {
	case "v":
		return vertex
	case "f":
		return face
	case "vt":
		return textureVertex
	case "vn":
		return vertexNormal
	case "":
		return ignored
	}
	if keyword[0] == '#' {
		return comment
	}
	if kind, ok := statements[string(keyword)]; ok {
		return kind
	}
	return statements[string(bytes.ToLower(keyword))]
}

// argument returns the rest of a line, which may have spaces, up to a comment. Only
// a "#" that stands alone starts one, so that a name like "Material #25" stays whole.
func argument(s *text.Scanner) string {
	rest := s.Rest()
	for i := 1; i < len(rest); i++ {
		spaceBefore := rest[i-1] <= ' '
		spaceAfter := i+1 == len(rest) || rest[i+1] <= ' '
		if rest[i] == '#' && spaceBefore && spaceAfter {
			rest = rest[:i]
		}
	}
	return string(bytes.TrimRightFunc(rest, func(r rune) bool { return r <= ' ' }))
}

// isDamagedGeometry reports whether an unknown keyword is a "v" or an "f" with
// something stuck to it. To skip one vertex would shift all later indices.
func isDamagedGeometry(keyword []byte) bool {
	keyword = bytes.TrimLeftFunc(keyword, func(r rune) bool { return r == 0 || r > '~' })
	if len(keyword) == 0 || (keyword[0] != 'v' && keyword[0] != 'f') {
		return false
	}
	return len(keyword) == 1 || !continuesWord(keyword[1])
}

func continuesWord(c byte) bool {
	return c == '_' || ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z')
}

// joinContinuedLines writes spaces over each backslash that ends a line, and over
// the line break if the line goes on, so that offsets stay as they are. It works
// on a copy of data, which it makes only if needed.
func joinContinuedLines(data []byte) []byte {
	if bytes.IndexByte(data, '\\') < 0 {
		return data
	}
	joined := data
	copied := false
	for s := text.NewScanner(data, 0); s.SkipSpace(); {
		start := s.Offset()
		line := bytes.TrimRight(s.Rest(), " \t")
		if !bytes.HasSuffix(line, []byte(`\`)) || bytes.HasPrefix(line, []byte("#")) {
			continue
		}
		// A name or a Windows path may end in a backslash too, and must not
		// swallow the statement after it.
		next := s
		next.SkipSpace()
		ahead := next
		if classify(ahead.Field()) == unknown {
			s = next
		}
		if !copied {
			joined = slices.Clone(data)
			copied = true
		}
		for i := start + len(line) - 1; i < s.Offset(); i++ {
			joined[i] = ' '
		}
	}
	return joined
}
