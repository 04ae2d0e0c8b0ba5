package vk

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/internal/fault"
	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

func openAs(t *testing.T, profile string) (*Device, *Commands) {
	t.Helper()
	t.Setenv(modeVariable, profile)
	return open(t)
}

func randomBytes(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
	return data
}

func TestAnIntegratedGPUCountsTheHostsHeap(t *testing.T) {
	for profile, want := range map[string]int64{"amd-integrated": 8*gibibyte + 512*mebibyte, "discrete": 4 * gibibyte} {
		d, _ := openAs(t, profile)
		bufferOn(t, d, 3*mebibyte)
		if d.Info().MemoryBytes != want || d.AvailableBytes() != want-3*mebibyte {
			t.Errorf("%s has %d bytes, of which %d are available", profile, d.Info().MemoryBytes, d.AvailableBytes())
		}
	}
}

func TestTheDriversBudgetLimitsWhatIsAvailable(t *testing.T) {
	d, _ := openAs(t, "")
	available, size := d.AvailableBytes(), d.Info().MemoryBytes
	// A driver with a budget has less than all to give, since this process takes some.
	if available <= 0 || available > size || d.physical.memory.hasBudget != (available < size) {
		t.Errorf("%d of %d bytes are available, and the driver's budget is %v", available, size, d.physical.memory.hasBudget)
	}
}

func TestBuffersMoveOnToTheNextHeap(t *testing.T) {
	d, c := openAs(t, "amd-integrated")
	var heaps []int
	for i := range 6 {
		b := bufferOn(t, d, 100*mebibyte)
		heaps = append(heaps, b.memory.block.heap)
		var got uint32
		check(t, c.Run(func() {
			c.Fill(b, 64, 4, uint32(i))
			c.Read(b, 64, BytesOf(&got))
		}))
		if got != uint32(i) {
			t.Errorf("buffer %d holds %d", i, got)
		}
	}
	if [6]int(heaps) != [6]int{0, 0, 2, 2, 1, 1} {
		t.Errorf("the buffers are in the heaps %v", heaps)
	}
}

func TestARefusedMemoryTypeIsFollowedByTheNext(t *testing.T) {
	d, _ := openAs(t, "discrete")
	refusals := 0
	defer fault.Inject(func(command string) int32 {
		if command != "vkAllocateMemory" || refusals == 0 {
			return 0
		}
		refusals--
		return int32(raw.ErrorOutOfDeviceMemory)
	})()

	refusals = 2
	first := bufferOn(t, d, 100)
	if first.memory.block.has(deviceLocal) {
		t.Error("the buffer is in memory that was refused")
	}
	if second := bufferOn(t, d, 100); second.memory.block != first.memory.block {
		t.Error("small buffers do not share the block that was to be had")
	}
	refusals = len(d.physical.memory.types)
	if _, err := d.NewBuffer("data", mebibyte); !errors.Is(err, ErrOutOfMemory) || refusals > 0 {
		t.Errorf("got %v, with %d types untried", err, refusals)
	}
}

func TestSpecialMemoryTypesAreLeftOut(t *testing.T) {
	memory := raw.PhysicalDeviceMemoryProperties{MemoryHeapCount: 1, MemoryTypeCount: 2}
	memory.MemoryTypes[0].PropertyFlags = deviceLocal | raw.MemoryPropertyProtectedBit
	memory.MemoryTypes[1].PropertyFlags = deviceLocal
	if found := layoutOf(&memory).candidates(0b11, onDevice); len(found) != 1 || found[0].driverIndex != 1 {
		t.Errorf("got %v", found)
	}
}

func TestOnlyWhatWasWrittenIsFlushed(t *testing.T) {
	const piece, pieces = 1000, 2000
	for _, profile := range []string{"intel-integrated", "minimal"} {
		d, c := openAs(t, profile)
		b, want := bufferOn(t, d, piece*pieces), randomBytes(piece*pieces)
		got := make([]byte, len(want))
		check(t, c.Run(func() {
			for at := 0; at < len(want); at += piece {
				if b.IsMapped() {
					c.Fail(b.Write(at, want[at:][:piece]))
				} else {
					c.Write(b, at, want[at:][:piece])
				}
			}
			c.Read(b, 0, got)
		}))
		traffic := d.Traffic()
		isInProportion := traffic.FlushedBytes >= piece*pieces && traffic.FlushedBytes <= 2*piece*pieces
		if !bytes.Equal(got, want) || !isInProportion || traffic.WrittenBytes != piece*pieces || traffic.Submissions != 1 {
			t.Errorf("%s: %+v, or wrong bytes", profile, traffic)
		}
	}
}

func TestAWriteKeepsTheDevicesBytesInTheSameAtom(t *testing.T) {
	d, c := openAs(t, "intel-integrated")
	b := bufferOn(t, d, 1024)
	check(t, c.Run(func() { c.Fill(b, 0, 1024, 0x07070707) }))
	check(t, b.Write(200, make([]byte, 400)))
	want := bytes.Repeat([]byte{7}, 1024)
	clear(want[200:600])
	got := make([]byte, 1024)
	check(t, c.Run(func() { c.Read(b, 0, got) }))
	if !bytes.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestTheEmulationLosesWhatIsNotFlushed(t *testing.T) {
	d, c := openAs(t, "intel-integrated")
	b := bufferOn(t, d, 16)
	check(t, b.Write(0, []byte{1}))
	b.mapped()[0] = 2
	got := make([]byte, 1)
	check(t, c.Run(func() { c.Read(b, 0, got) }))
	if got[0] != 1 {
		t.Errorf("the device sees %d", got[0])
	}
}

func TestLargeTransfersGoRoundTheRing(t *testing.T) {
	d, c := openAs(t, "minimal")
	want := randomBytes(2*ringBytes + 1001)
	b, got := bufferOn(t, d, len(want)+3), make([]byte, len(want))
	before := d.MemoryStats().Bytes
	check(t, c.Run(func() {
		c.Write(b, 3, want[:5])
		c.Write(b, 8, want[5:])
		c.Read(b, 3, got)
	}))
	if !bytes.Equal(got, want) {
		t.Error("the bytes have changed")
	}
	if staged := d.MemoryStats().PeakBytes - before; staged > 2*ringBytes+sharedBlockBytes || d.Traffic().Submissions != 5 {
		t.Errorf("it took %d bytes, and %+v", staged, d.Traffic())
	}

	// A caller that has the handle goes on recording into it.
	check(t, c.Run(func() {
		handle := c.Handle()
		c.Write(b, 0, want)
		c.Split()
		c.Read(b, 0, got)
		if c.Handle() != handle {
			t.Error("the handle has changed")
		}
	}))
	if !bytes.Equal(got, want) {
		t.Error("without splits, the bytes have changed")
	}
}
