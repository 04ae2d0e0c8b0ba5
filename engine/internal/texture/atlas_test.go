package texture

import (
	"context"
	"errors"
	"image"
	"image/color"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

func grey(size int, shade uint8) *scene.Texture {
	picture := image.NewGray(image.Rect(0, 0, size, size))
	for i := range picture.Pix {
		picture.Pix[i] = shade
	}
	picture.SetGray(0, 0, color.Gray{})
	return &scene.Texture{Image: scene.NewImage("grey", picture)}
}

// wedges returns a mesh of count separate triangles, each with legs of a length in the texture.
func wedges(t *testing.T, count int, length float32) *pose.Mesh {
	t.Helper()
	m := &scene.Mesh{UVs: make([][][2]float32, 1)}
	for i := range uint32(count) {
		z, u := float32(i), (1-length)*float32(i)/float32(count)
		m.Positions = append(m.Positions, [3]float32{0, 0, z}, [3]float32{1, 0, z}, [3]float32{0, 1, z})
		m.UVs[0] = append(m.UVs[0], [2]float32{u, u}, [2]float32{u + length, u}, [2]float32{u, u + length})
		m.Triangles = append(m.Triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
	}
	prepared, err := pose.Prepare(m)
	if err != nil {
		t.Fatal(err)
	}
	return prepared
}

func finest(m *pose.Mesh, t *scene.Texture) Use {
	return Use{Key: Key{Image: t.Image}, Unwrap: unwrapOf(m, t)}
}

func update(t *testing.T, a *Atlas, uses ...Use) map[Key]bool {
	t.Helper()
	changed, err := a.Update(t.Context(), uses)
	if err != nil {
		t.Fatal(err)
	}
	return changed
}

func TestTheLargeIslandsOfATilingMaterialShareTheWholeImage(t *testing.T) {
	bricks := grey(256, 200)
	floor, walls, knobs := wedges(t, 1, 5), wedges(t, 500, .9), wedges(t, 20, .02)
	a := NewAtlas()
	update(t, a, finest(floor, bricks), finest(knobs, bricks))
	changed := update(t, a, finest(floor, bricks), finest(walls, bricks), finest(knobs, bricks))
	if len(changed) != 1 || len(a.Warnings) > 0 {
		t.Errorf("the changes are %v, and the warnings %q", changed, a.Warnings)
	}
	if len(a.texels) > 2*256*256 {
		t.Errorf("the atlas has %d texels", len(a.texels))
	}
	wall, knob := a.Mapping(walls, bricks, Reduction{}).ChartAt(0), a.Mapping(knobs, bricks, Reduction{}).ChartAt(0)
	if wall.Size != [2]float64{1, 1} || knob.Size[0] > .03 {
		t.Errorf("a wall reads %v of the image, and a knob %v", wall.Size, knob.Size)
	}
}

func TestAFullAtlasDropsLevelsAndWhatIsNotWanted(t *testing.T) {
	m := wedges(t, 1, 1)
	textures := []*scene.Texture{grey(2048, 255), grey(2048, 255), grey(2048, 255), grey(16, 255)}
	a := NewAtlas()
	update(t, a, finest(m, textures[0]), finest(m, textures[3]))
	changed := update(t, a, finest(m, textures[0]), finest(m, textures[1]), finest(m, textures[2]))
	if len(a.texels) > mostTexels || a.Repacks != 1 || !changed[Key{Image: textures[0].Image}] {
		t.Fatalf("the atlas has %d texels after %d repacks, with the changes %v", len(a.texels), a.Repacks, changed)
	}
	if a.Mapping(m, textures[3], Reduction{}).Places() != nil {
		t.Error("an image that is not wanted has stayed")
	}

	update(t, a, finest(m, textures[0]), finest(m, textures[1]), finest(m, textures[2]), finest(m, textures[3]))
	for i, width := range []int{1024, 1024, 2048, 16} {
		level := a.Mapping(m, textures[i], Reduction{}).ChartAt(0).Levels[0]
		if level.Width != width || level.Texels[5] != (texel{^uint32(0), ^uint32(0)}) {
			t.Errorf("image %d is %d wide, and has the texel %x", i, level.Width, level.Texels[5])
		}
	}
}

func TestTooManyIslandsShareTheWholeImage(t *testing.T) {
	d := demandsOf([]Use{finest(wedges(t, 20, .02), grey(256, 9))})[0]
	for limit, want := range map[int]int{20: 20, 19: 1} {
		p := newPlan(d, image.Pt(256, 256), scale{}, limit)
		if len(p.charts) != want || p.mayMix != (want == 1) {
			t.Errorf("with room for %d charts there are %d, and mayMix is %v", limit, len(p.charts), p.mayMix)
		}
	}
}

func TestACancelledUpdateChangesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := NewAtlas()
	_, err := a.Update(ctx, []Use{finest(wedges(t, 1, 1), grey(8, 9))})
	if !errors.Is(err, context.Canceled) || len(a.images) != 0 || a.Version != 0 {
		t.Errorf("the error is %v, and the atlas has %d images", err, len(a.images))
	}
}

func TestAStretchedIslandAloneIsKeptFine(t *testing.T) {
	m := wedges(t, 3, .5)
	for i := range 3 {
		m.UVs[0][i] = [2]float32{m.Positions[i][0] / 32, m.Positions[i][1] / 32}
	}
	picture := grey(256, 9)
	use := finest(m, picture)
	use.Footprint = 1.0 / 16
	a := NewAtlas()
	update(t, a, use)
	mapping := a.Mapping(m, picture, Reduction{})
	for vertex, pixelsATexel := range map[int]float64{0: 1, 3: 16} {
		chart := mapping.ChartAt(vertex)
		if got := 256 * chart.Size[0] / float64(chart.Levels[0].Width); got > pixelsATexel || got < .8*pixelsATexel {
			t.Errorf("a texel of vertex %d is %v pixels wide, want %v", vertex, got, pixelsATexel)
		}
	}
}

func TestIslandsThatOverlapTooMuchGiveAWarning(t *testing.T) {
	for count, warnings := range map[int]int{20: 0, 3000: 1} {
		use := finest(wedges(t, count, .9), grey(256, 200))
		use.Footprint = 1.0 / 16
		a := NewAtlas()
		update(t, a, use)
		if len(a.Warnings) != warnings {
			t.Errorf("%d islands give the warnings %q", count, a.Warnings)
		}
	}
}
