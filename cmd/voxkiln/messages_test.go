package main

import (
	"strings"
	"testing"
)

const triangleOBJ = "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n"

// gltfOutside has a triangle whose buffer lies outside its folder.
const gltfOutside = `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
"bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "../a.bin", "byteLength": 36}]}`

func TestCommandsPrintFlagsWhereTheLibraryNamesOptions(t *testing.T) {
	d := newDesk(t)
	d.write("in/open.obj", "mtllib ../a.mtl\nusemtl a\n"+triangleOBJ)
	d.write("in/outside.gltf", gltfOutside)
	answer[summary](d, "voxelize in/open.obj -r 8 -o whole.vxk")
	for line, want := range map[string]string{
		"voxelize in/open.obj -r 8 --fill parity":                   ": use --fill robust",
		"voxelize in/open.obj -r 8 --channels light":                ": add one with --light",
		"bench in/open.obj -r 8 --fill parity --frames 1":           ": use --fill robust",
		"render in/open.obj -r 8 --fill parity --size 8x8 -o a.png": ": use --fill robust",
		"info in/open.obj":                  ", or pass --allow-outside",
		"info in/outside.gltf":              ", or pass --allow-outside",
		"merge whole.vxk -o b.vxk":          ": merge only the files that --shard wrote",
		"info whole.vxk --max-unpacked 10B": " raise the limit with --max-unpacked (LoadOptions.MaxUnpacked)",
	} {
		stdout, stderr, _ := d.run(line + " --json")
		if !strings.Contains(stdout, want+`"`) || !strings.Contains(stderr, want+"\n") {
			t.Errorf("%s: want %q in the JSON and in stderr:\n%s%s", line, want, stdout, stderr)
		}
	}

	d.run("batch in -r 8 --fill parity --format npz -o out")
	warned, failed, _ := strings.Cut(d.read("out/report.jsonl"), "\n")
	if !strings.Contains(warned, `: use --fill robust"`) || !strings.Contains(failed, `, or pass --allow-outside"`) {
		t.Errorf("the report lacks the flags:\n%s\n%s", warned, failed)
	}
}

func TestAFileNamedLikeAnOptionKeepsItsName(t *testing.T) {
	d := newDesk(t)
	const name = "add one with Options.Lights.obj"
	d.write(name, "mtllib missing.mtl\nusemtl a\n"+triangleOBJ)
	warnings := answer[sceneInfo](d, "info", name).Warnings
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], name+": ") {
		t.Errorf("the warnings are %q", warnings)
	}
}
