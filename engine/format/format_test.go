package format_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func triangles(t *testing.T, sc *scene.Scene, err error) int {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return len(meshtest.Triangles(t, sc))
}

func wantError(t *testing.T, err error, path, want string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got the error %v, want one line with %s and %q", err, path, want)
	}
}

// gltfUsing returns a file with a triangle in its first scene and none in the other.
func gltfUsing(uri string) string {
	return fmt.Sprintf(`{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]},{"name":"bare"}],"nodes":[{"mesh":0}],
		"meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}],
		"accessors":[{"bufferView":0,"componentType":5121,"count":3,"type":"VEC3"}],
		"bufferViews":[{"buffer":0,"byteLength":9}],"buffers":[{"byteLength":9,"uri":%q}]}`, uri)
}

func TestEachTypeOfModelLoadsInAnyLetterCase(t *testing.T) {
	for name, content := range map[string]string{
		"a.GLTF": gltfUsing("data:,abcdefghi"),
		"a.glb":  gltfUsing("data:,abcdefghi"),
		"a.Obj":  "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
		"a.STL":  "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n",
		"a.ply": "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
			"element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
	} {
		sc, err := format.LoadScene(write(t, filepath.Join(t.TempDir(), name), content))
		if got := triangles(t, sc, err); got != 1 || !format.IsScene(name) || format.IsVolume(name) {
			t.Errorf("%s: %d triangles, IsScene %t, IsVolume %t", name, got, format.IsScene(name), format.IsVolume(name))
		}
	}
}

func TestLoadOptionsReachTheReader(t *testing.T) {
	root := t.TempDir()
	write(t, filepath.Join(root, "a b.bin"), "abcdefghi")
	path := write(t, filepath.Join(root, "model", "a.gltf"), gltfUsing("%2E%2E/a%20b.bin"))

	_, err := format.LoadScene(path)
	wantError(t, err, path, "set LoadOptions.AllowOutside")
	if sc, err := (format.LoadOptions{AllowOutside: true}).LoadScene(path); triangles(t, sc, err) != 1 {
		t.Error("the allowed buffer gave no triangle")
	}
	if sc, err := (format.LoadOptions{Scene: "bare"}).LoadScene(path); triangles(t, sc, err) != 0 {
		t.Error("the wrong scene was loaded")
	}
}

func TestMistakenFilesAreNamed(t *testing.T) {
	for _, test := range []struct{ name, content, want string }{
		{"a.glb", "", "the file is empty"},
		{"a.fbx", "Kaydara FBX Binary  \x00\x1a\x00", "FBX file"},
		{"a.obj", "; FBX 7.4.0 project file\n", "FBX file"},
		{"a.stl", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "git lfs pull"},
		{"a.obj", "\n\n<!DOCTYPE html>\n<html>", "web page"},
		{"a.ply", "\x1f\x8b\x08\x00", "gzip"},
		{"a.gltf", `{"asset":{"version":"1.0"},"meshes":{}}`, "glTF 1.0"},
		{"a.gltf", gltfUsing("gone.bin"), `"gone.bin": file does not exist`},
		{"a.3ds", "data", `".3ds" is not a known type of model: use .gltf, .glb, .obj, .stl or .ply`},
		{"a.vox", "VOX ", `".vox" is not a known type of model`},
		{"a", "data", "no extension"},
	} {
		path := write(t, filepath.Join(t.TempDir(), test.name), test.content)
		_, err := format.LoadScene(path)
		wantError(t, err, path, test.want)
	}

	folder := t.TempDir()
	_, err := format.LoadScene(folder)
	wantError(t, err, folder, "it is a folder")
	path := write(t, filepath.Join(folder, "a.obj"), "v 0 0 0")
	_, err = format.LoadVolume(path)
	wantError(t, err, path, "use .vxk, .vox, .binvox, .npz or .npy")
	_, err = format.LoadVolume("a\nb.npz")
	wantError(t, err, `"a\nb.npz"`, "does not exist")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
}

func TestVolumesLoadAsTheyWereSavedAndAlwaysGiveTheSameBytes(t *testing.T) {
	want := volumetest.Sphere(t, 270)
	for _, name := range []string{"a.npz", "a.VOX"} {
		first, second := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), name)
		if err := format.SaveVolume(first, want); err != nil {
			t.Fatal(err)
		}
		got, err := format.LoadVolume(first)
		if err != nil {
			t.Fatal(err)
		}
		volumetest.Equal(t, got, want)
		if err := format.SaveVolume(second, got); err != nil {
			t.Fatal(err)
		}
		a, _ := os.ReadFile(first)
		b, _ := os.ReadFile(second)
		if !bytes.Equal(a, b) || !format.IsVolume(name) || format.IsScene(name) {
			t.Errorf("%s: equal %t, IsVolume %t, IsScene %t", name, bytes.Equal(a, b), format.IsVolume(name), format.IsScene(name))
		}
	}
}

func TestWarningsReachTheCallerWhoWantsThem(t *testing.T) {
	path, wide := filepath.Join(t.TempDir(), "a.vox"), volumetest.New(t, [3]int{3000, 1, 1})
	var warning string
	options := format.SaveOptions{Warn: func(w string) { warning = w }}
	if err := errors.Join(format.SaveVolume(path, wide), options.SaveVolume(t.Context(), path, wide)); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(warning, "MagicaVoxel") {
		t.Errorf("got the warning %q", warning)
	}
}

func TestASaveThatFailsKeepsTheOldFile(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, test := range []struct {
		ctx        context.Context
		v          *volume.Volume
		name, want string
	}{
		{cancelled, volumetest.Solid(t, 1024), "a.npz", "canceled"},
		{cancelled, volumetest.Solid(t, 256), "a.vox", "canceled"},
		{t.Context(), volumetest.Solid(t, 1024), "a.vox", "2 GiB"},
		{t.Context(), nil, "a.npz", "no volume"},
		{t.Context(), &volume.Volume{}, "a.vox", "no volume"},
	} {
		path := write(t, filepath.Join(t.TempDir(), test.name), "old")
		wantError(t, format.SaveOptions{}.SaveVolume(test.ctx, path, test.v), path, test.want)
		content, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(filepath.Dir(path)); string(content) != "old" || len(entries) != 1 {
			t.Errorf("%s: the file holds %.20q, and the folder %v", test.want, content, entries)
		}
	}
}

func TestBadOutputsAreRefusedBeforeTheWork(t *testing.T) {
	root := t.TempDir()
	write(t, filepath.Join(root, "folder.vox", "file"), "")
	for name, want := range map[string]string{
		"a.xyz":      `".xyz" is not a known type of output: use .glb, .obj, .stl, .ply, .vxk, .vox, .vdb, .binvox, .npz or .npy`,
		"a.gltf":     "not a known type of output",
		"gone/a.npz": "does not exist: create it",
		"folder.vox": "it is a folder",
	} {
		path := filepath.Join(root, name)
		wantError(t, format.CheckOutput(path), path, want)
		wantError(t, format.SaveVolume(path, volumetest.Solid(t, 4)), path, want)
	}
	if err := format.CheckOutput(filepath.Join(root, "a.NPZ")); err != nil {
		t.Error(err)
	}
}
