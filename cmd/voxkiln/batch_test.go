package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestABadModelDoesNotStopABatch(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("in/a.obj", testmesh.Cube(0, 1))
	d.write("in/b.stl", "broken")
	d.writeOBJ("in/deep/c.OBJ", testmesh.Cube(0, 2))
	const line = "batch in --format npz -o out -r "
	if _, stderr, status := d.run(line + "8"); status != 1 || !strings.Contains(stderr, "1 of 3") {
		t.Errorf("status %d, %s", status, stderr)
	}
	var got []string
	for text := range strings.Lines(d.read("out/report.jsonl")) {
		var o reportLine
		d.check(json.Unmarshal([]byte(text), &o))
		got = append(got, fmt.Sprintf("%s %s %d", o.Output, o.Status, o.Voxels))
	}
	if want := []string{"a.npz done 296", "b.npz failed 0", "deep/c.npz done 296"}; !slices.Equal(got, want) {
		t.Errorf("the report says %q", got)
	}

	d.check(os.Remove(d.path("in/b.stl")))
	d.check(os.Remove(d.path("out/a.npz")))
	for _, c := range []struct {
		resolution string
		done       int
	}{{"8", 1}, {"8", 0}, {"4", 2}} {
		if r := answer[batchResult](d, line+c.resolution); r.Done != c.done || r.Skipped != 2-c.done {
			t.Errorf("at %s: %+v, want %d done", c.resolution, r, c.done)
		}
	}
}

func TestAKilledBatchGoesOn(t *testing.T) {
	const models = 120
	d, list := newDesk(t), "\ufeff# cubes\r\n"
	for i := range models {
		d.writeOBJ(fmt.Sprintf("in/%d.obj", i), testmesh.Cube(0, float64(i+1)))
		list += fmt.Sprintf("in/%d.obj\r\n", i)
	}
	d.write("list.txt", list)
	const line = "batch list.txt -r 8 --format npz -o out"
	c := d.command(line)
	d.check(c.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if _, err := os.Stat(d.path("out/5.npz")); err == nil {
			break
		}
	}
	d.check(c.Process.Kill())
	_ = c.Wait() // it was killed
	d.write("out/report.jsonl", d.read("out/report.jsonl")+`{"model": "cut o`)

	first, second := answer[batchResult](d, line+" --shard 0/2"), answer[batchResult](d, line)
	if first.Models != models/2 || first.Skipped < 2 || second.Skipped <= models/2 || second.Done+second.Skipped != models {
		t.Errorf("got %+v, and then %+v", first, second)
	}
	for i := range models {
		if v, err := format.LoadVolume(d.path(fmt.Sprintf("out/%d.npz", i))); err != nil || v.Count() != 296 {
			t.Fatalf("output %d is not whole: %v", i, err)
		}
	}
	for text := range strings.Lines(d.read("out/report.jsonl")) {
		if !json.Valid([]byte(text)) {
			t.Errorf("the report has %q", text)
		}
	}
}

func TestOutputNamesNeverClash(t *testing.T) {
	got := outputNames([]string{"/data/a/x.obj", "/data/a/X.stl", "/data/b/x.obj", "/data/b/x.obj.ply", "/data/y.glb"})
	if want := []string{"a/x.obj", "a/X.stl", "b/x", "b/x.obj.ply", "y"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAListedPathMayBeInQuotes(t *testing.T) {
	d := newDesk(t)
	d.write("my models/a.obj", "")
	d.write("list.txt", "\"my models/a.obj\"\r\nmy models/a.obj\r\n")
	got, err := readList(d.path("list.txt"))
	d.check(err)
	if want := []string{d.path("my models/a.obj")}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
