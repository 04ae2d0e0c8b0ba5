package obj

import (
	"fmt"
	"image/color"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// mappedSquare shows all of a texture, upright.
const mappedSquare = "mtllib m.mtl\n" + corners + "vt 0 0\nvt 1 0 0\nvt 1 1\nvt 0 1\nvn 0 0 1\nusemtl a\nf 1/1/1 2/2/1 3/3/1 4/4/1\n"

// beside returns a reader that has some images, and a library by several names.
func beside(library string) meshtest.Reader {
	image := meshtest.PNG(meshtest.Red, meshtest.Blue)
	files := map[string][]byte{
		"m.mtl": []byte(library), "my lib.mtl": []byte(library), "sub/m.mtl": []byte(library), "empty.mtl": nil,
		"t.png": image, "maps/a b.png": image, "sub/near.png": image, "2 t.png": image, "grün.png": image, "\xb5\xd8.png": image,
		"leaf.png": meshtest.PNG(meshtest.Red, color.NRGBA{}),
		"mask.png": meshtest.PNG(color.NRGBA{255, 255, 255, 255}, color.NRGBA{A: 255}),
	}
	return func(data []byte) (*scene.Scene, error) {
		return Read(data, meshtest.SideFiles(func(name string) ([]byte, error) {
			if content, ok := files[name]; ok {
				return content, nil
			}
			return nil, fmt.Errorf("%.40q: %w", name, fs.ErrNotExist)
		}))
	}
}

func materialOf(t *testing.T, statements string) *scene.Material {
	t.Helper()
	read := beside("newmtl other\nKd 0 1 0\nnewmtl a\n" + statements)
	read.Expect(t, mappedSquare, square)
	return read.Mesh(t, mappedSquare).Material
}

// wantUpright fails unless the square is red above and blue below.
func wantUpright(t *testing.T, m *scene.Mesh) {
	t.Helper()
	for i, p := range m.Positions {
		if got := meshtest.Sample(t, m.Material.BaseColorTexture, m.UVs[0][i]); got != map[bool]color.NRGBA{true: meshtest.Red, false: meshtest.Blue}[p[1] > 0] {
			t.Errorf("got %v at %v", got, p)
		}
	}
}

func TestTexturesAreFoundAndUpright(t *testing.T) {
	for _, test := range [][2]string{
		{"m.mtl", "t.png"},
		{"my lib.mtl", `maps\a b.png`},
		{"empty.mtl m.mtl", `"maps/a b.png" # quoted`},
		{`sub\m.mtl`, "near.png"},
		{`sub\m.mtl`, "t.png"},
		{`C:\work\m.mtl`, `C:\work\t.png`},
		{"m.mtl", "-blendu on -mm 0 1 -bm 2 -t 0 0 -imfchan l -s 1 1 1 2 t.png"},
	} {
		t.Run(test[0]+" "+test[1], func(t *testing.T) {
			wantUpright(t, beside("newmtl a\nmap_Kd "+test[1]).Mesh(t, strings.Replace(mappedSquare, "m.mtl", test[0], 1)))
		})
	}
	for spelling, library := range meshtest.Respellings("newmtl a\nmap_Kd t.png\n") {
		if spelling != "upper case" {
			t.Run(spelling, func(t *testing.T) { wantUpright(t, beside(library).Mesh(t, mappedSquare)) })
		}
	}
}

func TestNamesInACodePageFindTheirMaterialsAndFiles(t *testing.T) {
	for _, test := range []struct{ used, defined, file string }{
		{"gr\xfcn", "grün", "gr\xfcn.png"},
		{"grün", "gr\xfcn", "grün.png"},
		{"\xb5\xd8", "\xb5\xd8", "\xb5\xd8.png"},
	} {
		read := beside("newmtl " + test.defined + "\nmap_Kd " + test.file)
		wantUpright(t, read.Mesh(t, strings.Replace(mappedSquare, "usemtl a", "usemtl "+test.used, 1)))
	}
}

func TestMapOptionsApplyBeforeTheFlip(t *testing.T) {
	got := *materialOf(t, "map_Ke -s 2 0.25 -o 3 0.5 -clamp on t.png").EmissiveTexture
	if want := (scene.Texture{Image: got.Image, Transform: [6]float32{2, 0, 0, .25, 3, .25}, WrapU: scene.Clamp, WrapV: scene.Clamp}); got != want {
		t.Errorf("got %+v", got)
	}
}

func TestColoursAndOpacity(t *testing.T) {
	for statements, want := range map[string]struct {
		color [4]uint8
		mode  scene.AlphaMode
	}{
		"":                       {[4]uint8{255, 255, 255, 255}, scene.AlphaOpaque},
		"KD 0.7843 0 2 # red":    {[4]uint8{200, 0, 255, 255}, scene.AlphaOpaque},
		"Kd 0.2\nd -halo 0.4":    {[4]uint8{51, 51, 51, 102}, scene.AlphaBlend},
		"Kd 0 0 0\nTr 0.4":       {[4]uint8{0, 0, 0, 153}, scene.AlphaBlend},
		"d 1\nTr 0.4":            {[4]uint8{255, 255, 255, 255}, scene.AlphaOpaque},
		"Tr 1":                   {[4]uint8{255, 255, 255, 255}, scene.AlphaOpaque},
		"Kd 0 0 0\nmap_Kd t.png": {[4]uint8{255, 255, 255, 255}, scene.AlphaOpaque},
		"Kd 0.2\nmap_d gone.png": {[4]uint8{51, 51, 51, 255}, scene.AlphaMask},
	} {
		if m := materialOf(t, statements); meshtest.SRGB(m.BaseColor) != want.color || m.AlphaMode != want.mode {
			t.Errorf("%q: got %+v", statements, m)
		}
	}
	if got := materialOf(t, "Ke 10 0 10").Emissive; got != [3]float32{10, 0, 10} {
		t.Errorf("got the emission %v", got)
	}
}

func TestAnAlphaMapMasksTheColours(t *testing.T) {
	texture := materialOf(t, "map_Kd t.png\nmap_d mask.png").BaseColorTexture
	if top, bottom := meshtest.Sample(t, texture, [2]float32{}), meshtest.Sample(t, texture, [2]float32{0, 1}); top != meshtest.Red || bottom != (color.NRGBA{B: 255}) {
		t.Errorf("got %v above %v", top, bottom)
	}
}

func TestEachObjectHasAMeshForEachMaterial(t *testing.T) {
	const face = "f 1 2 3\n"
	sc := beside("newmtl a\nnewmtl b #2\n").Scene(t, "mtllib m.mtl\n"+corners+face+"usemtl a\n"+face+"usemtl b #2\n"+face+"usemtl a\n"+face+"o next\n"+face)
	first, second := sc.Nodes[0].Meshes, sc.Nodes[1].Meshes
	if len(first) != 3 || first[0].Material != nil || len(first[1].Triangles) != 2 || first[2].Material.Name != "b #2" ||
		second[0].Material != first[1].Material || len(sc.Warnings) > 0 {
		t.Errorf("got %+v, %+v and the warnings %q", first, second, sc.Warnings)
	}
}

func TestCornersKeepTheirOwnNormalsAcrossChunks(t *testing.T) {
	points, faces, _ := meshtest.Terrain(100)
	var data strings.Builder
	for _, p := range points {
		fmt.Fprintf(&data, "v %f %f %f\nvt %[1]f\n", p[0], p[1], p[2])
	}
	for i, f := range faces {
		fmt.Fprintf(&data, "vn %d 0 1\nf %d/%[2]d/-1 %d/%[3]d/-1 %d/%[4]d/-1\n", i, f[0]+1, f[1]+1, f[2]+1)
	}
	m := read.Mesh(t, data.String())
	for i, triangle := range m.Triangles {
		for _, v := range triangle {
			if m.Normals[v] != [3]float32{float32(i), 0, 1} || m.UVs[0][v] != [2]float32{m.Positions[v][0], 1} {
				t.Fatalf("triangle %d has the normal %v and the coordinates %v", i, m.Normals[v], m.UVs[0][v])
			}
		}
	}
	if shared := read.Mesh(t, mappedSquare); len(shared.Positions) != 4 {
		t.Errorf("a square has %d vertices", len(shared.Positions))
	}
}

func TestVertexColoursComeBackAsTheyWereWritten(t *testing.T) {
	for _, written := range []string{"0.784314 0 1", "200 0 255"} {
		var got [][4]uint8
		for _, c := range read.Mesh(t, "v 0 0 0 "+written+"\nv 1 0 0 1\nv 0 1 0 nan nan nan\nf 1 2 3\n").Colors {
			got = append(got, meshtest.SRGB(c))
		}
		if !slices.Equal(got, [][4]uint8{{200, 0, 255, 255}, {255, 255, 255, 255}, {255, 255, 255, 255}}) {
			t.Errorf("%s: got %v", written, got)
		}
	}
}

func TestDamagedLooksCostNoTriangles(t *testing.T) {
	edit := func(old, with string) string { return strings.Replace(mappedSquare, old, with, 1) }
	for data, want := range map[string]string{
		edit("m.mtl", "gone.mtl"):           `"gone.mtl": file does not exist`,
		edit("usemtl a", "usemtl z"):        `1 material that no library defines, starting with "z"`,
		edit("vt 1 1", "vt 1,0 1,0"):        `ignored the texture coordinates: line 8: "1,0" has a decimal comma`,
		edit("vn 0 0 1", "vn 0 0"):          "ignored the normals: line 10",
		edit("v 2 0 0", "v 2 0 0 1 x 1"):    "ignored the vertex colours: line 3",
		edit("2/2/1 3/3/1", "2/9/1 3/3/-2"): "ignored 2 references",
	} {
		beside("newmtl a").Expect(t, data, square, want)
	}
	beside("newmtl a\nKd 0,5 0,5 0,5\nd -1").Expect(t, mappedSquare, square, `2 statements of "m.mtl", starting with line 2: "0,5" has a decimal comma`)
}

func FuzzReadWithLibrary(f *testing.F) {
	f.Add(mappedSquare, "newmtl a\nKd 1 0.5 0\nKe 2\nd 0.5\nTr 0\nmap_Kd -s 1 2 -o 3 -clamp on t.png\nmap_d mask.png\nmap_Ke -mm 0 1 maps\\a b.png\n")
	f.Add(mappedSquare+"v 0 0 1 1 0 0\no b\nusemtl c\nf 1//1 2/-1 5\nmtllib sub/m.mtl empty.mtl\n", "newmtl c\nmap_d near.png\n")
	f.Fuzz(func(t *testing.T, model, library string) {
		fuzztest.LimitMemory(t, fuzztest.Plain, []byte(model+library))
		if sc, err := beside(library)([]byte(model)); err != nil {
			meshtest.CheckLine(t, err.Error())
		} else {
			meshtest.CheckScene(t, sc)
		}
	})
}

func TestATextureWithHolesIsAMask(t *testing.T) {
	for statements, want := range map[string]scene.AlphaMode{
		"map_Kd leaf.png":                 scene.AlphaMask,
		"map_Kd leaf.png\nmap_d leaf.png": scene.AlphaMask,
		"map_Kd leaf.png\nd 0.9":          scene.AlphaBlend,
		"map_Kd t.png":                    scene.AlphaOpaque,
		"map_Kd gone.png":                 scene.AlphaOpaque,
		"map_Ke leaf.png":                 scene.AlphaOpaque,
	} {
		if m := materialOf(t, statements); m.AlphaMode != want || m.AlphaCutoff != .5 {
			t.Errorf("%q: got %+v", statements, m)
		}
	}
}

func TestABadEmissiveMapLeavesNoEmission(t *testing.T) {
	read := beside("newmtl a\nmap_Ke -s 1,5 t.png\nKe 1 1 1")
	read.Expect(t, mappedSquare, square, "decimal comma", `"a" gives off no light`)
	if got := read.Mesh(t, mappedSquare).Material.Emissive; got != [3]float32{} {
		t.Errorf("got the emission %v", got)
	}
}

func TestOnlyTheHeaderOfATextureIsReadWithTheModel(t *testing.T) {
	const beforePixels = 41
	files := sidefile.Reader{
		Read: func(name string) ([]byte, error) {
			if name != "m.mtl" {
				t.Errorf("all of %s is read", name)
			}
			return []byte("newmtl a\nmap_Kd leaf.png"), nil
		},
		ReadHeader: func(string) ([]byte, error) {
			return meshtest.PNG(meshtest.Red, color.NRGBA{})[:beforePixels], nil
		},
	}
	sc, err := Read([]byte(mappedSquare), files)
	if err != nil {
		t.Fatal(err)
	}
	if m := sc.Nodes[0].Meshes[0].Material; m.AlphaMode != scene.AlphaMask {
		t.Errorf("got %+v", m)
	}
}
