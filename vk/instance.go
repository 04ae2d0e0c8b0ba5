package vk

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	vulkan11 = (1 << 22) | (1 << 12) // version 1.1, packed as versionString reads it

	// The loader hides MoltenVK unless portabilityEnumerationExtension is enabled.
	portabilityEnumerationExtension = "VK_KHR_portability_enumeration"
)

// instance is a VkInstance and its entry points.
type instance struct {
	api       *raw.API
	handle    raw.Instance
	mode      mode
	validator *validator // nil unless validating
}

// noDriver wraps cause in ErrNoDevice, and says what to install.
func noDriver(cause error) error {
	advice := "install your GPU's current driver"
	switch runtime.GOOS {
	case "linux":
		advice = "install your GPU's Vulkan driver, or mesa-vulkan-drivers to run on the CPU"
	case "darwin":
		advice = "run 'brew install vulkan-loader molten-vk', or install the Vulkan SDK"
	}
	return fmt.Errorf("%w (%w): %s", ErrNoDevice, cause, advice)
}

func newInstance(config Config) (*instance, error) {
	mode, err := readMode()
	if err != nil {
		return nil, err
	}
	handle, err := createInstance(config, mode)
	if err != nil {
		return nil, err
	}
	api, err := raw.Load(handle)
	if err != nil {
		return nil, err
	}
	in := &instance{api: api, handle: handle, mode: mode}
	if config.Validate {
		in.validator, err = newValidator(in)
		if err != nil {
			in.release()
			return nil, err
		}
	}
	return in, nil
}

func createInstance(config Config, mode mode) (raw.Instance, error) {
	global, err := raw.Load(0)
	if err != nil {
		return 0, noDriver(err)
	}
	available, err := raw.Enumerate(func(count *uint32, items *raw.ExtensionProperties) error {
		return global.EnumerateInstanceExtensionProperties(nil, count, items)
	})
	if err != nil {
		return 0, noDriver(err)
	}

	info := raw.InstanceCreateInfo{
		ApplicationInfo: &raw.ApplicationInfo{EngineName: raw.CString("Voxkiln"), ApiVersion: vulkan11},
	}
	for _, name := range config.WindowExtensions {
		if !hasExtension(available, name) {
			return 0, noDriver(fmt.Errorf("no driver has %s, which a window needs", name))
		}
	}
	extensions := slices.Clone(config.WindowExtensions)
	if hasExtension(available, portabilityEnumerationExtension) {
		extensions = append(extensions, portabilityEnumerationExtension)
		info.Flags = raw.InstanceCreateEnumeratePortabilityBitKHR
	}
	if config.Validate || hasExtension(available, debugUtilsExtension) { // the layer brings it along
		extensions = append(extensions, debugUtilsExtension)
	}
	if config.Validate {
		requestValidation(&info, mode)
		extensions = append(extensions, validationFeaturesExtension)
	}
	info.EnabledExtensionCount = uint32(len(extensions))
	info.EnabledExtensionNames = raw.CStrings(extensions)

	var handle raw.Instance
	err = global.CreateInstance(&info, &handle)
	if errors.Is(err, raw.ErrorLayerNotPresent) {
		return 0, fmt.Errorf("cannot validate without %s: install vulkan-validationlayers or the Vulkan SDK", validationLayer)
	}
	if err != nil {
		return 0, noDriver(err)
	}
	return handle, nil
}

func (in *instance) release() {
	in.validator.release(in)
	in.api.DestroyInstance(in.handle)
}

func hasExtension(list []raw.ExtensionProperties, name string) bool {
	return slices.ContainsFunc(list, func(extension raw.ExtensionProperties) bool {
		return raw.GoString(&extension.ExtensionName[0]) == name
	})
}
