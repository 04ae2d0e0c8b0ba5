package vk

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T) (*Device, *Commands) {
	t.Helper()
	d, err := Open(Config{Validate: true})
	check(t, err)
	t.Cleanup(func() { check(t, d.Close()) })
	c, err := d.NewCommands()
	check(t, err)
	t.Cleanup(c.Release)
	return d, c
}

func bufferOn(t *testing.T, d *Device, size int) *Buffer {
	t.Helper()
	b, err := d.NewBuffer("test data", size)
	check(t, err)
	t.Cleanup(b.Release)
	return b
}

func compile(t *testing.T, stage, source string) []byte {
	t.Helper()
	compiler := exec.Command("glslc", "-fshader-stage="+stage, "-o", "-", "-")
	compiler.Stdin, compiler.Stderr = strings.NewReader("#version 450\n"+source), os.Stderr
	code, err := compiler.Output()
	check(t, err)
	return code
}

func multiplier(t *testing.T, d *Device, factor uint32) *Pipeline {
	t.Helper()
	p, err := d.NewCompute(compile(t, "compute", `
		layout(constant_id = 0) const uint FACTOR = 1;
		layout(push_constant) uniform Push { uint add; };
		layout(binding = 3) buffer Words { uint words[]; };
		void main() { words[gl_WorkGroupID.x] = words[gl_WorkGroupID.x] * FACTOR + add; }`), factor)
	check(t, err)
	t.Cleanup(p.Release)
	return p
}

func TestCommandsSeeEachOthersResults(t *testing.T) {
	d, c := open(t)
	p, words, counts := multiplier(t, d, 3), bufferOn(t, d, 16), bufferOn(t, d, 16)
	args := Args{Buffers: map[string]*Buffer{"Words": words}, Push: Bytes([]uint32{1})}
	var got [4]uint32
	record := func() {
		c.Mark("start")
		c.Fill(words, 0, 16, 2)
		c.Write(counts, 4, Bytes([]uint32{2, 1, 1}))
		c.Dispatch(p, args, 3, 1)
		c.DispatchIndirect(p, args, counts, 4)
		c.Mark("work")
		c.Read(words, 0, BytesOf(&got))
	}
	check(t, c.Run(record))
	if got != [4]uint32{22, 22, 7, 2} {
		t.Errorf("got %v", got)
	}
	if timings := c.Timings(); d.Info().Features.Timestamps && (len(timings) != 1 || timings[0].Name != "work") {
		t.Errorf("the timings are %v", timings)
	}
	before := d.MemoryStats()
	if check(t, c.Run(record)); d.MemoryStats() != before {
		t.Error("repeating a recording allocated")
	}
}

func TestBuffersOfAllSizesKeepTheirOwnBytes(t *testing.T) {
	d, _ := open(t)
	random, contents := rand.New(rand.NewPCG(1, 2)), map[*Buffer][]byte{}
	for i := range 200 {
		size := 1 + random.IntN([]int{100, 5000, 400_000}[i%3]) + i/199*9_000_000
		b, data := bufferOn(t, d, size), bytes.Repeat([]byte{byte(i), 1, 2}, size)[:size]
		if check(t, b.Write(0, data)); random.IntN(3) == 0 && i < 199 {
			b.Release()
		} else {
			contents[b] = data
		}
	}
	for b, want := range contents {
		got := make([]byte, len(want))
		if check(t, b.Read(0, got)); !bytes.Equal(got, want) {
			t.Fatalf("a buffer of %d bytes has changed", len(want))
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	d, c := open(t)
	p, b := multiplier(t, d, 1), bufferOn(t, d, 16)
	for name, record := range map[string]func(){
		"a missing buffer":    func() { c.Dispatch(p, Args{}, 1, 1) },
		"a nil pipeline":      func() { c.Dispatch(nil, Args{}, 1, 1) },
		"too many workgroups": func() { c.Dispatch(p, Args{Buffers: map[string]*Buffer{"Words": b}}, d.Info().Limits.Workgroups+1, 1) },
		"a write beyond":      func() { c.Write(b, 8, make([]byte, 16)) },
	} {
		if err := c.Run(record); err == nil || errors.Is(err, ErrValidation) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	if _, err := d.NewBuffer("huge", int(d.Info().Limits.StorageBytes)+1); !errors.Is(err, ErrOutOfMemory) {
		t.Errorf("a huge buffer gives %v", err)
	}
	if _, err := d.NewCompute([]byte("not SPIR-V at all, this!")); err == nil {
		t.Error("text is taken for a shader")
	}
	check(t, c.Run(func() { c.Fill(b, 0, 16, 0) }))
}

func TestTheLayerSeesAMissingBarrier(t *testing.T) {
	d, c := open(t)
	b := bufferOn(t, d, 16)
	err := c.Run(func() {
		c.Fill(b, 0, 16, 1)
		clear(c.touched)
		c.Fill(b, 0, 16, 2)
	})
	if !errors.Is(err, ErrValidation) {
		t.Errorf("got %v", err)
	}
}

func TestDrawing(t *testing.T) {
	d, c := open(t)
	p, err := d.NewGraphics(Graphics{
		Vertex:   compile(t, "vertex", `void main() { gl_Position = vec4(gl_VertexIndex == 1 ? 0.0 : -1.0, gl_VertexIndex == 2 ? 99.0 : -1.0, 0.5, 1); }`),
		Fragment: compile(t, "fragment", `layout(location = 0) out vec4 colour; void main() { colour = vec4(1, 0, 0, 1); }`),
		Formats:  []Format{RGBA8},
	})
	check(t, err)
	defer p.Release()
	canvas, err := d.NewCanvas(Extent{2, 2, 1}, RGBA8)
	check(t, err)
	defer canvas.Release()
	b, pixels := bufferOn(t, d, 16), make([]uint32, 4)
	check(t, c.Run(func() {
		c.Clear(canvas)
		c.Draw(p, Args{}, canvas, 3, 1)
		c.CopyImage(b, 0, canvas, 0)
		c.Read(b, 0, Bytes(pixels))
	}))
	if !slices.Equal(pixels, []uint32{0xff0000ff, 0, 0xff0000ff, 0}) {
		t.Errorf("got %x", pixels)
	}
}

func TestADiscreteGPUComesFirst(t *testing.T) {
	found := []*physicalDevice{
		{Info: Info{Index: 0, Name: "llvmpipe", Kind: CPU}}, {Info: Info{Index: 1, Name: "Small", Kind: Integrated}},
		{Info: Info{Index: 2, Name: "Old", Kind: Discrete, Unusable: "it is too old"}}, {Info: Info{Index: 3, Name: "Large", Kind: Discrete}},
	}
	for request, want := range map[string]int{"": 3, "PIPE": 0, "1": 1} {
		if p, err := choose(found, request); err != nil || p.Index != want {
			t.Errorf("%q does not give device %d: %v", request, want, err)
		}
	}
	for _, request := range []string{"Old", "missing", "9"} {
		if _, err := choose(found, request); !errors.Is(err, ErrNoDevice) {
			t.Errorf("%q gives %v", request, err)
		}
	}
}

func TestADamagedCacheIsReplaced(t *testing.T) {
	folder := t.TempDir()
	for range 2 {
		d, err := Open(Config{Validate: true, CacheDir: folder})
		check(t, err)
		multiplier(t, d, 2).Release()
		check(t, errors.Join(d.Close(), d.Close()))
		files, _ := filepath.Glob(folder + "/*")
		if len(files) != 1 {
			t.Fatalf("the cache has %q", files)
		}
		data, err := os.ReadFile(files[0])
		if check(t, err); !bytes.Equal(data, withChecksum(data[32:])) {
			t.Error("the cache is damaged")
		}
		check(t, os.WriteFile(files[0], append(data, 1), 0o666))
	}
}
