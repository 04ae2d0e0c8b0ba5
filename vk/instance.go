package vk

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	version11       = 1<<22 | 1<<12
	validationLayer = "VK_LAYER_KHRONOS_validation"
)

type instance struct {
	api       *raw.API
	handle    raw.Instance
	mode      mode
	validator *validator // nil unless validating
}

func noDriver(cause error) error {
	advice := map[string]string{
		"linux":  "install your GPU's Vulkan driver, or mesa-vulkan-drivers to run on the CPU",
		"darwin": "install MoltenVK",
	}[runtime.GOOS]
	return fmt.Errorf("%w (%w): %s", ErrNoDevice, cause, cmp.Or(advice, "install your GPU's current driver"))
}

func newInstance(config Config) (*instance, error) {
	mode, err := readMode()
	if err != nil {
		return nil, err
	}
	global, err := raw.Load(0)
	if err != nil {
		return nil, noDriver(err)
	}
	info := raw.InstanceCreateInfo{
		ApplicationInfo: &raw.ApplicationInfo{EngineName: raw.CString("Voxkiln"), ApiVersion: version11},
	}
	extensions := slices.Clone(config.WindowExtensions)
	available, err := raw.Enumerate(func(count *uint32, items *raw.ExtensionProperties) error {
		return global.EnumerateInstanceExtensionProperties(nil, count, items)
	})
	if err != nil {
		return nil, noDriver(err)
	}
	// Without this, the loader hides MoltenVK.
	if name := "VK_KHR_portability_enumeration"; hasExtension(available, name) {
		extensions, info.Flags = append(extensions, name), raw.InstanceCreateEnumeratePortabilityBitKHR
	}
	if config.Validate {
		extensions = append(extensions, requestValidation(&info, mode)...)
	}
	info.EnabledExtensionCount, info.EnabledExtensionNames = uint32(len(extensions)), raw.CStrings(extensions)

	in := &instance{mode: mode}
	if err := global.CreateInstance(&info, &in.handle); errors.Is(err, raw.ErrorLayerNotPresent) {
		return nil, fmt.Errorf("cannot validate without %s: install vulkan-validationlayers or the Vulkan SDK", validationLayer)
	} else if err != nil {
		return nil, noDriver(err)
	}
	if in.api, err = raw.Load(in.handle); err != nil {
		return nil, err
	}
	if config.Validate {
		if in.validator, err = newValidator(in); err != nil {
			in.release()
			return nil, err
		}
	}
	return in, nil
}

func (in *instance) release() {
	in.validator.release(in)
	in.api.DestroyInstance(in.handle)
}

func hasExtension(list []raw.ExtensionProperties, name string) bool {
	return slices.ContainsFunc(list, func(e raw.ExtensionProperties) bool { return raw.GoString(&e.ExtensionName[0]) == name })
}
