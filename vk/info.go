package vk

// Kind is the sort of hardware that a device is.
type Kind string

// The kinds of device, in the order in which [Open] prefers them.
const (
	Discrete   Kind = "discrete"   // a GPU with memory of its own
	Integrated Kind = "integrated" // a GPU that shares the CPU's memory
	Virtual    Kind = "virtual"    // a GPU in a virtual machine
	CPU        Kind = "cpu"        // a driver that runs on the CPU, such as lavapipe
	Other      Kind = "other"      // none of the above
)

// Info describes a device.
type Info struct {
	Index       int      // its place in the list of [Devices]; 0 for an adopted device
	Name        string   // as its driver gives it
	Kind        Kind     // its sort of hardware
	Version     string   // the version of Vulkan that it has, such as "1.3.230"
	MemoryBytes int64    // its largest device-local heap; of an integrated GPU, all heaps, the host's too
	Features    Features // its optional abilities that can be used
	Limits      Limits   // the largest sizes that it takes

	// Unusable says why the device cannot be opened. It is empty if it can.
	Unusable string

	// Driver is the name and the version of its driver, such as "radv Mesa 24.2.8".
	Driver string
}

// Features are the optional abilities that a device has.
type Features struct {
	FragmentStores  bool // fragment shaders can write to buffers
	GeometryShaders bool // a pipeline can have a [Graphics.Geometry]
	Timestamps      bool // [Commands.Mark] measures time
}

// Limits are the largest sizes that a device takes.
type Limits struct {
	StorageBytes   int64 // the bytes of one [Buffer]; never above 1 GiB
	StorageBuffers int   // the storage buffers of one shader
	Texels         int   // the texels that a shader can fetch from one buffer
	CanvasSize     int   // the pixels on a side of a [Canvas]
	CanvasLayers   int   // the layers of a [Canvas]
	Workgroups     int   // the workgroups along any axis of a dispatch
}

// Devices lists the machine's Vulkan devices, the unusable ones too. If there are none,
// the error is [ErrNoDevice].
func Devices() ([]Info, error) {
	in, err := newInstance(Config{})
	if err != nil {
		return nil, err
	}
	defer in.release()
	found, err := in.physicalDevices()
	if err != nil {
		return []Info{}, err
	}
	infos := make([]Info, len(found))
	for i, p := range found {
		infos[i] = p.Info
	}
	return infos, nil
}
