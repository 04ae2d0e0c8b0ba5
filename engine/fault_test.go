package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/fault"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// The VkResults to inject.
const (
	outOfDeviceMemory = -2
	deviceLost        = -4
)

func allocates(command string) bool {
	return strings.HasPrefix(command, "vkCreate") || strings.HasPrefix(command, "vkAllocate") || command == "vkMapMemory"
}

func usesQueue(command string) bool {
	return command == "vkQueueSubmit" || command == "vkWaitForFences"
}

// inTurn runs work again and again, and strikes at the first of some commands, then
// the second, and so on. Each run must end in the wanted error, and leak nothing.
func inTurn(t *testing.T, applies func(string) bool, strike func() int32, want error, work func() error) {
	t.Helper()
	must(t, work())
	held := shared.Device().MemoryStats().Bytes
	for turn := 0; ; turn++ {
		calls, struck := 0, ""
		remove := fault.Inject(func(command string) int32 {
			if applies(command) {
				if calls++; calls == turn+1 {
					struck = command
					return strike()
				}
				if struck != "" && command == "vkAllocateMemory" { // or another memory type would do
					return strike()
				}
			}
			return 0
		})
		err := work()
		if remove(); struck == "" && turn > 0 {
			must(t, err)
			return
		}
		if now := shared.Device().MemoryStats().Bytes; !errors.Is(err, want) || now != held {
			t.Fatalf("turn %d, at %s: got %v, and %d bytes are held, not %d", turn, struck, err, now, held)
		}
	}
}

// faultyWork returns one-shot work and a world's, that between them use every pass.
func faultyWork(ctx func() context.Context) []func() error {
	open := testmesh.Cube(0, 1)
	open.Triangles = open.Triangles[1:]
	sc := testmesh.Placed(testmesh.Tilted, open)
	return []func() error{
		func() error {
			_, err := shared.Voxelize(ctx(), sc, Options{Resolution: 12, Fill: Flood, Cutoff: 4})
			return err
		},
		func() error {
			ctx := ctx()
			w, err := shared.NewWorld(ctx, sc, Options{Resolution: 12, Channels: channels(volume.Albedo), FramesInFlight: 1})
			if err != nil {
				return err
			}
			defer w.Close()
			_, err = w.HasPoints(ctx, []geom.Vec3{{}})
			return errors.Join(err, w.Wait(ctx))
		},
	}
}

func TestEveryAllocationMayFail(t *testing.T) {
	for _, work := range faultyWork(t.Context) {
		inTurn(t, allocates, func() int32 { return outOfDeviceMemory }, vk.ErrOutOfMemory, work)
	}
}

// survives strikes at each allocation of some work on a world, in turn. The work must
// fail, and then give on the same world what it gives on one that has seen no fault.
func survives(t *testing.T, work func(*World) ([]byte, error)) {
	t.Helper()
	open := testmesh.Painted(testmesh.Cube(0, 1), 1, .5, 0)
	open.Triangles = open.Triangles[1:]
	sc := testmesh.Placed(testmesh.Tilted, open)
	var want []byte
	var armed bool
	inTurn(t, func(command string) bool { return armed && allocates(command) }, func() int32 { return outOfDeviceMemory }, vk.ErrOutOfMemory, func() error {
		w := newWorld(t, sc, Options{Resolution: 8, Channels: channels(volume.Albedo), FramesInFlight: 1})
		defer w.Close()
		must(t, w.Wait(t.Context()))
		armed = true
		first, firstErr := work(w)
		armed = false
		if want == nil {
			want = first
		}
		again, err := work(w)
		must(t, err)
		if !bytes.Equal(again, want) || firstErr == nil && !bytes.Equal(first, want) {
			t.Fatalf("after %v, the result is another", firstErr)
		}
		return firstErr
	})
}

func pixelsOf(ctx context.Context, r renderer, view View, show Parts) ([]byte, error) {
	p, err := r.Render(ctx, RenderOptions{View: view, Show: show, Width: 16, Height: 16, Samples: 1, Slicemap: SliceOptions{Slices: 32, Solid: true}})
	if err != nil {
		return nil, err
	}
	return p.Image.Pix, nil
}

func TestEveryAllocationOfAPictureMayFail(t *testing.T) {
	survives(t, func(w *World) ([]byte, error) { return pixelsOf(t.Context(), w, "", MeshPart) })
	views := []View{"density"}
	if shared.Info().Features.FragmentStores {
		views = append(views, "slicemap", "transmittance", "refraction", "shadow-volumes")
	}
	for _, view := range views {
		survives(t, func(w *World) ([]byte, error) { return pixelsOf(t.Context(), w, view, 0) })
	}

	v := voxelize(t, colourful(), Options{Resolution: 8, Channels: channels(volume.Albedo)})
	inTurn(t, allocates, func() int32 { return outOfDeviceMemory }, vk.ErrOutOfMemory, func() error {
		x, err := shared.NewExhibit(t.Context(), v, 0)
		if err != nil {
			return err
		}
		defer x.Close()
		_, err = pixelsOf(t.Context(), x, "", 0)
		return err
	})
}

func TestEveryAllocationOfASlicemapMayFail(t *testing.T) {
	if !shared.Info().Features.FragmentStores {
		t.Skip("the device has no fragment stores")
	}
	survives(t, func(w *World) ([]byte, error) {
		o := SlicemapOptions{Width: 16, Height: 16, Slices: 32, Spacing: Refined, Volumes: []BitVolume{{}, {Bits: SolidBits}}}
		m, err := w.Slicemap(t.Context(), o)
		if err != nil {
			return nil, err
		}
		return vk.Bytes(m.words), nil
	})
	survives(t, func(w *World) ([]byte, error) {
		casters, err := w.CullShadows(t.Context(), ShadowOptions{Light: sunlight[0], Size: 16, Slices: 32})
		return fmt.Append(nil, casters), err
	})
}

func TestOpeningAndCompilingMayFail(t *testing.T) {
	makes := func(command string) bool {
		return slices.Contains([]string{"vkCreateInstance", "vkCreateDevice", "vkCreatePipelineCache", "vkCreateDebugUtilsMessengerEXT"}, command)
	}
	inTurn(t, makes, func() int32 { return outOfDeviceMemory }, vk.ErrOutOfMemory, func() error {
		e, err := New(Config{Validate: true})
		if err != nil {
			return err
		}
		return e.Close()
	})
	for _, command := range []string{"vkCreateShaderModule", "vkCreateDescriptorSetLayout", "vkCreatePipelineLayout", "vkCreateComputePipelines"} {
		e := NewOn(shared.Device())
		remove := fault.Inject(func(c string) int32 { return map[string]int32{command: outOfDeviceMemory}[c] })
		_, err := e.Voxelize(t.Context(), scene.New(testmesh.Cube(0, 1)), Options{Resolution: 4})
		if remove(); !errors.Is(err, vk.ErrOutOfMemory) {
			t.Errorf("%s: got %v", command, err)
		}
		must(t, e.Close())
	}
}

func TestTheDeviceMayBeLost(t *testing.T) {
	for _, work := range faultyWork(t.Context) {
		inTurn(t, usesQueue, func() int32 { return deviceLost }, vk.ErrDeviceLost, work)
	}
}

func TestALostDeviceEndsAWorldWhoseInsideIsBeingPainted(t *testing.T) {
	// No surface is in the grid, so the inside takes its colours from a job of its own.
	cube := testmesh.Painted(testmesh.Cube(-9, 19), 1, 0, 0)
	w := newWorld(t, scene.New(cube), Options{VoxelSize: 1, Bounds: cubeBounds(0, 8), Fill: Robust, Channels: channels(volume.Albedo)})
	must(t, w.Wait(t.Context()))
	recorders := 0
	remove := fault.Inject(func(command string) int32 {
		if command == "vkCreateCommandPool" {
			recorders++
		}
		if command == "vkQueueSubmit" && recorders > 0 {
			return deviceLost
		}
		return 0
	})
	_, err := w.Volume(t.Context())
	remove()
	if !errors.Is(err, vk.ErrDeviceLost) || !errors.Is(w.Step(t.Context()), vk.ErrDeviceLost) {
		t.Errorf("got %v, or the world goes on", err)
	}
}

// countdown is a context that is cancelled once it has been asked so often.
type countdown struct {
	context.Context
	mu   sync.Mutex
	left int
}

func (c *countdown) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAtAnyStage(t *testing.T) {
	var ctx *countdown
	tiled := func() error {
		_, err := shared.Voxelize(ctx, scene.New(textured(testmesh.Square(0, 1, 0), 4, checker)), Options{Resolution: 300, Shards: 2, Channels: channels(volume.Albedo), Verify: true})
		return err
	}
	for _, work := range append(faultyWork(func() context.Context { return ctx }), tiled) {
		ctx = &countdown{Context: t.Context(), left: 1000}
		must(t, work())
		stages, held := 1000-ctx.left, shared.Device().MemoryStats().Bytes
		for stage := range stages {
			ctx = &countdown{Context: t.Context(), left: stage}
			if err := work(); !errors.Is(err, context.Canceled) || shared.Device().MemoryStats().Bytes != held {
				t.Fatalf("stage %d of %d: got %v, or a leak", stage, stages, err)
			}
		}
		if stages < 2 {
			t.Errorf("the context is asked %d times", stages)
		}
	}
}

func TestClosingTwiceIsSafe(t *testing.T) {
	e, err := New(Config{Validate: true})
	must(t, err)
	w, err := e.NewWorld(t.Context(), scene.New(testmesh.Cube(0, 1)), Options{})
	must(t, err)
	must(t, errors.Join(e.Close(), e.Close()))
	w.Close()
	w.Close()
	_, err = e.Voxelize(t.Context(), scene.New(testmesh.Cube(0, 1)), Options{})
	if !errors.Is(err, ErrClosed) || !errors.Is(w.Step(t.Context()), ErrClosed) {
		t.Errorf("a closed engine gives %v", err)
	}
}

func TestTwoEnginesAtWork(t *testing.T) {
	other, err := New(Config{Validate: true})
	must(t, err)
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(0, 1))
	o := Options{Resolution: 40, Method: Compute}
	want := voxelize(t, sc, o).Count()
	var workers sync.WaitGroup
	for _, e := range []*Engine{shared, shared, other, other} {
		workers.Go(func() {
			for range 4 {
				if v, err := e.Voxelize(t.Context(), sc, o); err != nil || v.Count() != want {
					t.Errorf("got %v, or other voxels", err)
				}
			}
		})
	}
	workers.Wait()
	must(t, other.Close())
}
