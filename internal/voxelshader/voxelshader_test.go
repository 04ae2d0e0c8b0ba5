package voxelshader

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// stubPrelude has just enough for a shader to compile.
const stubPrelude = `
layout(local_size_x = 1) in;
struct Column { int first, end; } vxColumn;
struct Map { uvec4 planes[8]; } map;
vec3 vxColor;
const float NEVER = 1e30;
bool inPicture() { return true; }
void vxOpen() {}
void addSample(vec3 colour, float t) {}
uint vxWordAt(uint plane, int word) { return 0u; }
`

func TestVolumesHoldWhatTheShaderReads(t *testing.T) {
	p, err := Expand("s", `VOLUME a; /* VOLUME no; */ VOLUME b OBJECTS(4,
		2); VOLUME c CLOSED; // FRONT(c)
		FOR_SLICES(i) x += FRONT(a) + SOLID(b, i + 1) + SILHOUETTE(c) + MY_FRONT;`)
	if err != nil {
		t.Fatal(err)
	}
	want := []Volume{
		{Name: "a", Reads: [Planes]bool{Front: true}},
		{Name: "b", Objects: []uint32{4, 2}, Closed: true, Reads: [Planes]bool{Solid: true}},
		{Name: "c", Closed: true, Reads: [Planes]bool{Silhouette: true}},
	}
	if !reflect.DeepEqual(p.Volumes, want) {
		t.Errorf("got %+v, want %+v", p.Volumes, want)
	}
}

func TestMisusedKeywordsNameTheirLine(t *testing.T) {
	for source, want := range map[string]string{
		"COLOR = vec3(1);":           "s:1: there is no volume to read",
		"VOLUME a;\n/*\n*/ FRONT(b)": "s:3: there is no volume b",
		"VOLUME a;\r\nVOLUME a;":     "s:2: there is a volume a already",
		"\nVOLUME a\nint x;":         "s:2: declare a volume",
		"VOLUME a OBJECTS(-1);":      `s:1: OBJECTS takes the numbers of objects, not "-1"`,
		"VOLUME a;\nFOR_SLICES {}":   "s:2: FOR_SLICES takes a name",
		"VOLUME a;\n\nint vxWord;":   "s:3: names such as vxWord",
		"VOLUME a;VOLUME b;VOLUME c;VOLUME d;VOLUME e;VOLUME f;VOLUME g;VOLUME h;VOLUME i;": "s:1: a shader has at most 8",
	} {
		if _, err := Expand("s", source); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", source, err, want)
		}
	}
}

func compile(t *testing.T, source string) ([]byte, error) {
	t.Helper()
	p, err := Expand("my shader.voxel", source)
	if err != nil {
		t.Fatal(err)
	}
	return p.Compile(t.Context(), stubPrelude)
}

func TestEitherCompilerPointsAtTheUsersLines(t *testing.T) {
	for _, compiler := range compilers {
		t.Run(compiler[0], func(t *testing.T) {
			path, err := exec.LookPath(compiler[0])
			if err != nil {
				t.Skip(err)
			}
			t.Setenv("PATH", t.TempDir())
			if err := os.Symlink(path, filepath.Join(os.Getenv("PATH"), filepath.Base(path))); err != nil {
				t.Skip(err)
			}
			if code, err := compile(t, "VOLUME a;\nFOR_SLICES(i) COLOR.r += FRONT(a);"); err != nil || !strings.HasPrefix(string(code), "\x03\x02\x23\x07") {
				t.Errorf("a good shader gives %d bytes and %v", len(code), err)
			}
			for source, want := range map[string]string{
				"VOLUME\na;\n/* one\ntwo */\nFOR_SLICES(i) {\nCOLOR.r += FRONT(a) + typo;\n}": "my shader.voxel:6: 'typo' : undeclared identifier",
				"VOLUME a;\nint x = BACK(a);":    "my shader.voxel:2: outside FOR_SLICES",
				"VOLUME a;\nFOR_SLICES(i) {\n\n": "my shader.voxel:2: syntax error",
			} {
				if _, err := compile(t, source); err == nil || !strings.HasPrefix(err.Error(), want) {
					t.Errorf("%q gives %v, want %q", source, err, want)
				}
			}
		})
	}
}

func TestMissingCompilersAreNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := compile(t, "VOLUME a;"); err == nil || !strings.Contains(err.Error(), "glslc or glslangValidator") {
		t.Errorf("got %v", err)
	}
}
