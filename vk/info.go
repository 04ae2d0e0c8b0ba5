package vk

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Kind is the sort of hardware that a device is.
type Kind string

// The kinds of device, in the order in which [Open] prefers them.
const (
	Discrete   Kind = "discrete"
	Integrated Kind = "integrated"
	Virtual    Kind = "virtual"
	CPU        Kind = "cpu"
	Other      Kind = "other"
)

var preference = []Kind{Discrete, Integrated, Virtual, CPU, Other}

// neededStorageBuffers is the one limit that must be above Vulkan's least, 4.
const neededStorageBuffers = 16

// Info describes a device.
type Info struct {
	Index       int // its place in [Devices]
	Name        string
	Kind        Kind
	Version     string // of Vulkan, such as "1.3.230"
	MemoryBytes int64  // the size of its largest local heap
	Features    Features
	Limits      Limits

	// Unusable says why the device cannot be opened. It is empty if it can.
	Unusable string
}

// Features are the optional abilities that a device has.
type Features struct {
	FragmentStores  bool // fragment shaders can write to buffers
	GeometryShaders bool
	Timestamps      bool
}

// Limits are the largest sizes that a device takes.
type Limits struct {
	StorageBytes   int64 // of one buffer that a shader sees
	StorageBuffers int   // in one shader
	Texels         int   // in one buffer that a shader fetches from
	CanvasSize     int   // pixels on a side
	CanvasLayers   int
	Workgroups     int // along any axis of a dispatch
}

// physical is a device before it is opened.
type physical struct {
	Info
	handle     raw.PhysicalDevice
	properties raw.PhysicalDeviceProperties
	memory     raw.PhysicalDeviceMemoryProperties
	family     uint32
	tickBits   uint32
}

// Devices lists the machine's Vulkan devices.
func Devices() ([]Info, error) {
	in, err := newInstance(Config{})
	if err != nil {
		return nil, err
	}
	defer in.release()
	found, err := in.physicalDevices()
	infos := make([]Info, len(found))
	for i, p := range found {
		infos[i] = p.Info
	}
	return infos, err
}

func (in *instance) physicalDevices() ([]*physical, error) {
	handles, err := raw.Enumerate(func(count *uint32, items *raw.PhysicalDevice) error {
		return in.api.EnumeratePhysicalDevices(in.handle, count, items)
	})
	if err == nil && len(handles) == 0 {
		err = errors.New("the drivers found none")
	}
	if err != nil {
		return nil, noDriver(err)
	}
	found := make([]*physical, len(handles))
	for i, handle := range handles {
		found[i] = in.describe(handle)
		found[i].Index = i
		found[i].useFamily(in.queueFamilies(handle), -1)
		in.mode.restrict(found[i])
	}
	return found, nil
}

func (in *instance) queueFamilies(handle raw.PhysicalDevice) []raw.QueueFamilyProperties {
	families, _ := raw.Enumerate(func(count *uint32, items *raw.QueueFamilyProperties) error {
		in.api.GetPhysicalDeviceQueueFamilyProperties(handle, count, items)
		return nil
	})
	return families
}

func (in *instance) describe(handle raw.PhysicalDevice) *physical {
	p := &physical{handle: handle}
	var features raw.PhysicalDeviceFeatures
	in.api.GetPhysicalDeviceProperties(handle, &p.properties)
	in.api.GetPhysicalDeviceMemoryProperties(handle, &p.memory)
	in.api.GetPhysicalDeviceFeatures(handle, &features)

	version, limits := p.properties.ApiVersion, &p.properties.Limits
	p.Info = Info{
		Name:    raw.GoString(&p.properties.DeviceName[0]),
		Kind:    kindOf(p.properties.DeviceType),
		Version: fmt.Sprintf("%d.%d.%d", version>>22&0x7f, version>>12&0x3ff, version&0xfff),
		Features: Features{
			FragmentStores:  features.FragmentStoresAndAtomics != 0,
			GeometryShaders: features.GeometryShader != 0,
		},
		Limits: Limits{
			// Every device can allocate 1 GiB at once; not every one can allocate more.
			StorageBytes:   min(int64(limits.MaxStorageBufferRange), 1<<30),
			StorageBuffers: int(limits.MaxPerStageDescriptorStorageBuffers),
			Texels:         int(limits.MaxTexelBufferElements),
			CanvasSize:     int(min(limits.MaxFramebufferWidth, limits.MaxFramebufferHeight, limits.MaxImageDimension2D)),
			CanvasLayers:   int(min(limits.MaxFramebufferLayers, limits.MaxImageArrayLayers)),
			Workgroups:     int(slices.Min(limits.MaxComputeWorkGroupCount[:])),
		},
	}
	for _, heap := range p.memory.MemoryHeaps[:p.memory.MemoryHeapCount] {
		if heap.Flags&raw.MemoryHeapDeviceLocalBit != 0 {
			p.MemoryBytes = max(p.MemoryBytes, int64(heap.Size))
		}
	}
	if version < version11 {
		p.Unusable = "it lacks Vulkan 1.1"
	} else if p.Limits.StorageBuffers < neededStorageBuffers {
		p.Unusable = fmt.Sprintf("its shaders can use only %d storage buffers, and %d are needed", p.Limits.StorageBuffers, neededStorageBuffers)
	}
	return p
}

// useFamily takes the queue family at index or, for -1, the most able one.
func (p *physical) useFamily(families []raw.QueueFamilyProperties, index int) {
	for _, wanted := range []raw.QueueFlags{raw.QueueComputeBit | raw.QueueGraphicsBit, raw.QueueComputeBit} {
		for i, family := range families {
			if family.QueueFlags&wanted == wanted && (index < 0 || i == index) {
				p.family, p.tickBits = uint32(i), family.TimestampValidBits
				p.Features.Timestamps = p.tickBits > 0
				if wanted&raw.QueueGraphicsBit == 0 {
					p.Features.FragmentStores, p.Features.GeometryShaders = false, false
				}
				return
			}
		}
	}
	p.Unusable = "it has no queue for compute work"
}

func kindOf(deviceType raw.PhysicalDeviceType) Kind {
	switch deviceType {
	case raw.PhysicalDeviceTypeDiscreteGpu:
		return Discrete
	case raw.PhysicalDeviceTypeIntegratedGpu:
		return Integrated
	case raw.PhysicalDeviceTypeVirtualGpu:
		return Virtual
	case raw.PhysicalDeviceTypeCpu:
		return CPU
	}
	return Other
}

// choose returns the best usable device that matches a part of a name or an index.
func choose(found []*physical, request string) (*physical, error) {
	index, err := strconv.Atoi(request)
	byIndex := err == nil && index < 100 // "4090" is a name
	var best *physical
	var listing []string
	for _, p := range found {
		entry := fmt.Sprintf("%d %q", p.Index, p.Name)
		if p.Unusable != "" {
			listing = append(listing, entry+" ("+p.Unusable+")")
			continue
		}
		listing = append(listing, entry)
		matches := strings.Contains(strings.ToLower(p.Name), strings.ToLower(request))
		if byIndex {
			matches = p.Index == index
		}
		if matches && (best == nil || slices.Index(preference, p.Kind) < slices.Index(preference, best.Kind)) {
			best = p
		}
	}
	if best == nil {
		return nil, fmt.Errorf("%w matches %q: the devices are %s", ErrNoDevice, request, strings.Join(listing, ", "))
	}
	return best, nil
}
