package vk

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	// neededStorageBuffers is the one limit that must be above what Vulkan guarantees, which is 4.
	neededStorageBuffers = 16

	// maxBufferBytes is what every device can allocate at once. Not every one can allocate more.
	maxBufferBytes = 1 << 30

	driverPropertiesExtension = "VK_KHR_driver_properties"

	// anyQueueFamily lets useQueueFamily take the most able family.
	anyQueueFamily = -1
)

// physicalDevice is a device before it is opened.
type physicalDevice struct {
	Info
	handle        raw.PhysicalDevice
	properties    raw.PhysicalDeviceProperties
	extensions    []raw.ExtensionProperties
	memory        memoryLayout
	queueFamily   uint32
	timestampBits uint32 // the valid bits of a timestamp in that family
}

func (in *instance) physicalDevices() ([]*physicalDevice, error) {
	handles, err := raw.Enumerate(func(count *uint32, items *raw.PhysicalDevice) error {
		return in.api.EnumeratePhysicalDevices(in.handle, count, items)
	})
	if err != nil {
		return nil, noDriver(err)
	}
	if len(handles) == 0 {
		return nil, noDriver(errors.New("the drivers found none"))
	}
	found := make([]*physicalDevice, len(handles))
	for i, handle := range handles {
		p, err := in.describe(handle)
		if err != nil {
			return nil, err
		}
		p.Index = i
		p.useQueueFamily(in.queueFamilies(handle), anyQueueFamily)
		in.mode.restrict(p)
		found[i] = p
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

// describe asks the driver for all about a device but its queues.
func (in *instance) describe(handle raw.PhysicalDevice) (*physicalDevice, error) {
	extensions, err := raw.Enumerate(func(count *uint32, items *raw.ExtensionProperties) error {
		return in.api.EnumerateDeviceExtensionProperties(handle, nil, count, items)
	})
	if err != nil {
		return nil, err
	}
	p := &physicalDevice{handle: handle, extensions: extensions}
	var features raw.PhysicalDeviceFeatures
	var memory raw.PhysicalDeviceMemoryProperties
	in.api.GetPhysicalDeviceProperties(handle, &p.properties)
	in.api.GetPhysicalDeviceMemoryProperties(handle, &memory)
	in.api.GetPhysicalDeviceFeatures(handle, &features)
	p.memory = layoutOf(&memory)
	p.memory.hasBudget = hasExtension(extensions, memoryBudgetExtension)

	kind := kindOf(p.properties.DeviceType)
	p.Info = Info{
		Name:        raw.GoString(&p.properties.DeviceName[0]),
		Kind:        kind,
		Version:     versionString(p.properties.ApiVersion),
		Driver:      in.driverOf(p),
		MemoryBytes: p.memory.workingBytes(kind),
		Features: Features{
			FragmentStores:  features.FragmentStoresAndAtomics != 0,
			GeometryShaders: features.GeometryShader != 0,
		},
		Limits: limitsOf(&p.properties.Limits),
	}
	switch {
	case p.properties.ApiVersion < vulkan11:
		p.Unusable = "it lacks Vulkan 1.1"
	case p.Limits.StorageBuffers < neededStorageBuffers:
		p.Unusable = fmt.Sprintf("its shaders can use only %d storage buffers, and %d are needed",
			p.Limits.StorageBuffers, neededStorageBuffers)
	}
	return p, nil
}

// driverOf returns the name and the version of p's driver, in the driver's own words if it has any.
func (in *instance) driverOf(p *physicalDevice) string {
	hasWords := p.properties.ApiVersion >= vulkan11 && hasExtension(p.extensions, driverPropertiesExtension)
	if !hasWords {
		return fmt.Sprintf("version %#x of vendor %#x", p.properties.DriverVersion, p.properties.VendorID)
	}
	var driver raw.PhysicalDeviceDriverProperties
	properties := raw.PhysicalDeviceProperties2{Next: raw.Link(&driver)}
	in.api.GetPhysicalDeviceProperties2(p.handle, &properties)
	return strings.TrimSpace(raw.GoString(&driver.DriverName[0]) + " " + raw.GoString(&driver.DriverInfo[0]))
}

// atomBytes returns the unit in which memory that is not coherent is flushed.
func (p *physicalDevice) atomBytes() uint64 { return max(p.properties.Limits.NonCoherentAtomSize, 1) }

// useQueueFamily takes the family at index, or the most able one for anyQueueFamily.
// It drops the features that the family lacks, and may find the device unusable.
func (p *physicalDevice) useQueueFamily(families []raw.QueueFamilyProperties, index int) {
	chosen := findQueueFamily(families, index, raw.QueueComputeBit|raw.QueueGraphicsBit)
	canDraw := chosen >= 0
	if !canDraw {
		chosen = findQueueFamily(families, index, raw.QueueComputeBit)
	}
	if chosen < 0 {
		p.Unusable = "it has no queue for compute work"
		return
	}
	p.queueFamily = uint32(chosen)
	p.timestampBits = families[chosen].TimestampValidBits
	p.Features.Timestamps = p.timestampBits > 0
	if !canDraw {
		p.Features.FragmentStores = false
		p.Features.GeometryShaders = false
	}
}

// findQueueFamily returns the first family that index allows and that has all the wanted flags, or -1.
func findQueueFamily(families []raw.QueueFamilyProperties, index int, wanted raw.QueueFlags) int {
	for i, family := range families {
		isAllowed := index == anyQueueFamily || index == i
		if isAllowed && (family.QueueFlags&wanted) == wanted {
			return i
		}
	}
	return -1
}

func versionString(version uint32) string {
	major := (version >> 22) & 0x7f
	minor := (version >> 12) & 0x3ff
	patch := version & 0xfff
	return fmt.Sprintf("%d.%d.%d", major, minor, patch)
}

func limitsOf(limits *raw.PhysicalDeviceLimits) Limits {
	return Limits{
		StorageBytes:   min(int64(limits.MaxStorageBufferRange), maxBufferBytes),
		StorageBuffers: int(limits.MaxPerStageDescriptorStorageBuffers),
		Texels:         int(limits.MaxTexelBufferElements),
		CanvasSize:     int(min(limits.MaxFramebufferWidth, limits.MaxFramebufferHeight, limits.MaxImageDimension2D)),
		CanvasLayers:   int(min(limits.MaxFramebufferLayers, limits.MaxImageArrayLayers)),
		Workgroups:     int(slices.Min(limits.MaxComputeWorkGroupCount[:])),
	}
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
