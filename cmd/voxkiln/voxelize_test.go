package main

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// writeSquare writes a square as glTF and as OBJ, with one colour above and another
// below. In the glTF, it slides by its own width in one second.
func (d desk) writeSquare(above, below color.Color) {
	picture := image.NewRGBA(image.Rect(0, 0, 8, 8))
	for i := range 64 {
		picture.Set(i%8, i/8, []color.Color{above, below}[i/32])
	}
	var encoded bytes.Buffer
	d.check(png.Encode(&encoded, picture))
	d.write("flag.png", encoded.String())
	d.write("square.mtl", "newmtl flag\nKd 1 1 1\nmap_Kd flag.png\n")
	d.write("square.obj", "mtllib square.mtl\nusemtl flag\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n")
	floats := []float32{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1}
	d.write("square.gltf", `{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
		"meshes": [{"primitives": [{"mode": 6, "material": 0, "attributes": {"POSITION": 0, "TEXCOORD_0": 1}}]}],
		"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}], "images": [{"uri": "flag.png"}],
		"animations": [{"name": "Slide", "samplers": [{"input": 2, "output": 3}], "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"}, {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC2"},
			{"bufferView": 0, "byteOffset": 80, "componentType": 5126, "count": 2, "type": "SCALAR"}, {"bufferView": 0, "componentType": 5126, "count": 2, "type": "VEC3"}],
		"bufferViews": [{"buffer": 0, "byteLength": 88}],
		"buffers": [{"byteLength": 88, "uri": "data:application/octet-stream;base64,`+base64.StdEncoding.EncodeToString(vk.Bytes(floats))+`"}]}`)
}

func TestATextureIsTheRightWayUp(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.RGBA{255, 0, 0, 255}, color.RGBA{0, 0, 255, 255})
	for _, model := range []string{"square.gltf", "square.obj"} {
		answer[summary](d, "voxelize -r 8 --validate -o a.vxk -o a.npz", model)
		v, err := format.LoadVolume(d.path("a.vxk"))
		d.check(err)
		if above, below := v.Row(3, 6, 0), v.Row(3, 1, 0); !slices.Equal(above, []byte{255, 0, 0, 255}) || !slices.Equal(below, []byte{0, 0, 255, 255}) {
			t.Errorf("%s is %v above and %v below", model, above, below)
		}
		if info := answer[volumeInfo](d, "info a.npz"); len(info.Channels) > 0 || info.Voxels != 64 {
			t.Errorf("the .npz has %d voxels with %v", info.Voxels, info.Channels)
		}
	}
}

func TestBlackAndWhiteStayOccupied(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.Black, color.White)
	answer[summary](d, "voxelize square.obj -r 8 --channels albedo -o a.vxk -o a.vox -o a.npz -o a.npy -o a.binvox -o a.ply -o a.glb -o a.obj -o a.stl")
	for _, name := range []string{"a.vxk", "a.vox", "a.npz", "a.npy", "a.binvox"} {
		if info := answer[volumeInfo](d, "convert -o again.vxk -o a.vdb", name); info.Voxels != 64 {
			t.Errorf("%s has %d voxels", name, info.Voxels)
		}
	}
	for _, name := range []string{"a.glb", "a.obj", "a.stl"} {
		if bounds := answer[sceneInfo](d, "info", name).Bounds; *bounds != (boundsJSON{Max: [3]float64{1, 1, .125}}) {
			t.Errorf("%s spans %v", name, bounds)
		}
	}
	if !strings.Contains(d.read("a.ply"), "element vertex 64\n") {
		t.Error("the .ply has lost points")
	}
}

func TestAnAnimationSharesOneGrid(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.Black, color.White)
	s := answer[summary](d, "voxelize square.gltf -r 16 --fps 2 --animation Slide -o f%03d.npz -o all.vox")
	if s.Grid.Dims != [3]int{16, 8, 1} || len(s.Sequence) != 3 || answer[volumeInfo](d, "info all.vox").Frames != 3 {
		t.Fatalf("got %+v", s)
	}
	for frame := range 3 {
		v, err := format.LoadVolume(d.path(fmt.Sprintf("f%03d.npz", frame)))
		if d.check(err); !v.At(4*frame, 3, 0) || v.At(4*frame-1, 3, 0) {
			t.Errorf("frame %d is in the wrong place", frame)
		}
	}
	if origin := answer[summary](d, "voxelize square.gltf -r 4 --time 0.25").Grid.Origin; origin[0] != .25 {
		t.Errorf("at 0.25 s the grid starts at %v", origin)
	}
	if run := answer[benchResult](d, "bench square.gltf -r 16 --animate --frames 3 --verify"); run.Voxels < 64 || run.FrameMS.Min <= 0 {
		t.Errorf("got %+v", run)
	}
}

func TestBenchRunsEveryCombination(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("cube.obj", testmesh.Cube(0, 1))
	var got []int64
	for _, run := range answer[benchResult](d, "bench cube.obj -r 8,16 --method hybrid,compute --frames 2 --verify").Runs {
		if got = append(got, run.Voxels); !run.Verified || run.TreeBytes == 0 || run.DeviceBytes == 0 {
			t.Errorf("got %+v", run)
		}
	}
	if !slices.Equal(got, []int64{296, 296, 1352, 1352}) {
		t.Errorf("the runs have %v voxels", got)
	}
}

func TestBadInputGetsOneLine(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("cube.obj", testmesh.Cube(0, 1))
	d.write("empty.obj", "v 0 0 0\n")
	d.write("index.obj", "v 0 0 0\nf 1 2 3\n")
	d.write("cut.glb", "glTF\x02\x00\x00\x00\xff\x00\x00\x00")
	d.write("cycle.gltf", `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"children": [1]}, {"children": [0]}]}`)
	d.write("old.npz", "old")
	for _, name := range []string{"missing.obj", "empty.obj", "index.obj", "cut.glb", "cycle.gltf"} {
		d.refuses("voxelize -o old.npz "+name, 1, name)
	}
	for flags, part := range map[string]string{
		"-r 0": "1 to 65536", "--surface fat": "conservative, thin or none", "--surface none": "fill", "--fill all": "robust", "-r 8 --voxel-size 1": "only one",
		"--channels colour": "albedo", "--memory lots": "512MiB", "--shard 4/4": "0/4 to 3/4", "--shard 0/2 -o old.npz": ".vxk", "--light moon": "sun:",
		"--time 1 --fps 2": "fps", "--fps 2 -o old.npz": "%03d", "--animation Run": "animation", "-o cube.obj": "both an input",
	} {
		d.refuses("voxelize cube.obj "+flags, 2, part)
	}
	for flags, part := range map[string]string{
		"-o a.xyz": ".vxk", "-o nowhere/a.npz": "nowhere", "-r 60000 -o a.npy": "a.npy", "-r 60000 -o a.vox": "too large", "--memory 1KiB": "MiB", "--device nonesuch": "nonesuch",
	} {
		d.refuses("voxelize cube.obj "+flags, 1, part)
	}
	t.Setenv("VK_ICD_FILENAMES", d.path("none.json"))
	d.refuses("voxelize cube.obj -o old.npz", 1, "install")
	if files, _ := os.ReadDir(d.folder); len(files) != 6 || d.read("old.npz") != "old" {
		t.Errorf("the folder now holds %v", files)
	}
}

func TestShardsMergeIntoTheSingleRun(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("ball.obj", testmesh.Sphere(geom.Vec3{}, 1, 8))
	const job = "voxelize ball.obj -r 300 --channels none "
	answer[summary](d, job+"-o single.vxk")
	answer[summary](d, job+"--shard 0/2 -o 0.vxk")
	answer[summary](d, job+"--shard 1/2 -o 1.vxk")
	answer[summary](d, job+"--shard 1/2 --surface thin -o other.vxk")
	if answer[volumeInfo](d, "merge 1.vxk 0.vxk -o merged.vxk"); d.read("merged.vxk") != d.read("single.vxk") {
		t.Error("the merged file differs")
	}
	d.refuses("merge 0.vxk -o a.vxk", 1, "missing")
	d.refuses("merge 0.vxk 1.vxk 1.vxk -o a.vxk", 1, "1.vxk")
	d.refuses("merge 0.vxk other.vxk -o a.vxk", 1, "job")
}

func TestAnInterruptLeavesTheOldFile(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("ball.obj", testmesh.Sphere(geom.Vec3{}, 1, 8))
	d.write("old.vxk", "old")
	var stderr bytes.Buffer
	c := d.command("voxelize ball.obj -r 30000 --channels none -o old.vxk")
	c.Stderr = &stderr
	d.check(c.Start())
	time.Sleep(2 * time.Second)
	d.check(c.Process.Signal(os.Interrupt))
	_ = c.Wait() // the status tells
	if files, _ := os.ReadDir(d.folder); c.ProcessState.ExitCode() != 1 || !strings.Contains(stderr.String(), "interrupted") || len(files) != 2 || d.read("old.vxk") != "old" {
		t.Errorf("%v, %q, and the folder holds %v", c.ProcessState, &stderr, files)
	}
}

func TestVersionAndCompletion(t *testing.T) {
	d := newDesk(t)
	for line, part := range map[string]string{"--version": "voxkiln version ", "completion bash": "complete", "__complete voxelize --fill r": "robust", "devices": "Vulkan"} {
		if stdout, _, status := d.run(line); status != 0 || !strings.Contains(stdout, part) {
			t.Errorf("%s: status %d, %q", line, status, stdout)
		}
	}
}
