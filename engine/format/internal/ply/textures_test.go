package ply

import (
	"errors"
	"fmt"
	"image/color"
	"io/fs"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// beside returns a reader that has files as its side files.
func beside(files map[string][]byte) meshtest.Reader {
	return func(data []byte) (*scene.Scene, error) {
		return Read(data, meshtest.SideFiles(func(name string) ([]byte, error) {
			if content, ok := files[name]; ok {
				return content, nil
			}
			return nil, fmt.Errorf("%.40q: %w", name, fs.ErrNotExist)
		}))
	}
}

var readTextured = beside(map[string][]byte{
	"a b.png":  meshtest.PNG(meshtest.Red, meshtest.Blue),
	"leaf.png": meshtest.PNG(meshtest.Red, color.NRGBA{}),
})

// wantUpright fails unless m is red above y = 0, and blue on it.
func wantUpright(t *testing.T, m *scene.Mesh) {
	t.Helper()
	for i, p := range m.Positions {
		want := meshtest.Blue
		if p[1] > 0 {
			want = meshtest.Red
		}
		if got := meshtest.Sample(t, m.Material.BaseColorTexture, m.UVs[0][i]); got != want {
			t.Errorf("got %v at %v", got, p)
		}
	}
}

// mappedVertices is a gray square with texture coordinates on its vertices.
func mappedVertices(format, comment, u, v string) string {
	w := newWriter(format, comment+"\n"+vertexElement(4, "float")+declare("float", u, v)+declare("uchar", "red", "green", "blue")+faceElement(1))
	for _, p := range [][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
		w.put("float", 2*p[0], 3*p[1], 0, p[0], p[1]).put("uchar", 192, 192, 192).end()
	}
	return w.list("int", 0, 1, 2, 3).end().String()
}

// mappedFaces is a square of two faces. The second has the given texture and coordinates.
func mappedFaces(format string, texnumber float64, texcoord ...float64) string {
	w := newWriter(format, "comment TextureFile a b.png\ncomment TextureFile leaf.png\n"+
		vertexElement(4, "float")+faceElement(2)+"property list uchar float texcoord\nproperty int texnumber\n").corners("float")
	w.list("int", 0, 1, 2).list("float", 0, 0, 1, 0, 1, 1).put("int", 0).end()
	return w.list("int", 0, 2, 3).list("float", texcoord...).put("int", texnumber).end().String()
}

func TestVerticesPlaceATextureThatReplacesTheirColours(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		for _, test := range [][3]string{
			{"comment TextureFile a b.png", "s", "t"},
			{`comment texturefile "a b.png" `, "u", "v"},
			{`comment TextureFile C:\scans\a b.png`, "texture_u", "texture_v"},
		} {
			file := mappedVertices(format, test[0], test[1], test[2])
			readTextured.Expect(t, file, square)
			m := readTextured.Mesh(t, file)
			wantUpright(t, m)
			if m.Colors != nil || len(m.Values[test[1]]) != 4 || m.Material.AlphaMode != scene.AlphaOpaque {
				t.Errorf("%q: got %+v", test, m)
			}
		}
	})
}

func TestFacesPlaceTheirOwnTextures(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		file := mappedFaces(format, 1, 0, 0, 1, 1, 0, 1)
		readTextured.Expect(t, file, square)
		meshes := readTextured.Scene(t, file).Nodes[0].Meshes
		wantUpright(t, meshes[0])
		if m := meshes[1].Material; m.Name != "leaf.png" || m.AlphaMode != scene.AlphaMask {
			t.Errorf("the second face has %+v", m)
		}

		seamed := readTextured.Mesh(t, mappedFaces(format, 0, .5, .25, 1, 1, 0, 1))
		if got := seamed.UVs[0][seamed.Triangles[1][0]]; got != [2]float32{.5, .75} || len(seamed.Positions) != 5 {
			t.Errorf("got %v at the seam, and %d vertices", got, len(seamed.Positions))
		}
	})
}

func TestTheCornersOfAConcaveFaceKeepTheirCoordinates(t *testing.T) {
	w := newWriter("ascii", "comment TextureFile a b.png\n"+vertexElement(5, "float")+
		"element face 1\nproperty list uchar float texcoord\nproperty list uchar int vertex_indices\n")
	for _, p := range [][2]float64{{0, 1}, {.5, .25}, {1, 1}, {1, 0}, {0, 0}} {
		w.put("float", p[0], p[1], 0).end()
	}
	w.list("float", 0, 0, 1, 0, 1, 1, .5, .25, 0, 1).list("int", 4, 3, 2, 1, 0).end()
	m := readTextured.Mesh(t, w.String())
	for i, p := range m.Positions {
		if m.UVs[0][i] != [2]float32{p[0], 1 - p[1]} || len(m.Triangles) != 3 {
			t.Errorf("got %v at %v, in %d triangles", m.UVs[0][i], p, len(m.Triangles))
		}
	}
}

func TestATextureThatCannotBePlacedCostsNoTriangles(t *testing.T) {
	swapped := []meshtest.Triangle{square[1], square[0]} // the untextured come first
	readTextured.Expect(t, mappedFaces("ascii", -1), swapped)
	readTextured.Expect(t, mappedFaces("ascii", 2, 0, 0, 1, 1, 0, 1), swapped, "left 1 triangle without")
	readTextured.Expect(t, mappedFaces("ascii", 0, 0, 0), swapped, "left 1 triangle without")
	unmapped := strings.Replace(squareFile("ascii"), "a test", "TextureFile a b.png", 1)
	readTextured.Expect(t, unmapped, square, "ignored the texture")

	missing := mappedVertices("ascii", "comment TextureFile gone.png", "s", "t")
	m := readTextured.Mesh(t, missing)
	_, err := m.Material.BaseColorTexture.Image.Load()
	if got := meshtest.SRGB(m.Colors[0]); got != [4]uint8{192, 192, 192, 255} || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v and the error %v in place of the texture", got, err)
	}
}
