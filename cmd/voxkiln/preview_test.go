package main

import (
	"image/color"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestVoxelizeDrawsThePictureThatRenderDoes(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.White, color.Black)
	d.write("square.mtl", d.read("square.mtl")+"Ke 1 0.5 0\n")
	d.writeOBJ("white.obj", testmesh.Cube(0, 1))
	for _, input := range []string{"square.obj", "white.obj", "square.gltf --light point:0.5,0.5,1"} {
		input += " -r 8"
		answer[renderResult](d, "render -o want.png "+input)
		answer[summary](d, "voxelize -o alone.png "+input)
		answer[summary](d, "voxelize -o beside.png -o got.vxk "+input)
		answer[summary](d, "voxelize -o want.vxk "+input)
		for _, name := range []string{"alone.png", "beside.png"} {
			if d.read(name) != d.read("want.png") {
				t.Errorf("%s: %s differs from render's picture", input, name)
			}
		}
		if d.read("got.vxk") != d.read("want.vxk") {
			t.Errorf("%s: a picture changes the output beside it", input)
		}
	}
}

func TestPicturesBesideOtherOutputsFollowTheAnimation(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.White, color.Black)
	const line = "voxelize square.gltf -r 8 --fps 2 --light sun:0,0,-1 -o alone%d.png"
	answer[summary](d, line)
	answer[summary](d, strings.Replace(line, "alone", "beside", 1)+" -o all.vox")
	if d.read("beside1.png") != d.read("alone1.png") || d.read("beside1.png") == d.read("beside0.png") {
		t.Error("the second picture does not show the second frame")
	}
}
