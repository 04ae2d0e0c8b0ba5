package vk

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// validator turns the messages of the validation layer into errors.
type validator struct {
	id        uintptr
	messenger raw.DebugUtilsMessengerEXT

	mu    sync.Mutex
	first string
	count int
}

var (
	validators      sync.Map // id to *validator, for the callback
	lastValidatorID atomic.Uintptr
)

// messageCallback is shared, because a process can make only so many callbacks.
var messageCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, _ uintptr, data *raw.DebugUtilsMessengerCallbackDataEXT, id uintptr) uintptr {
		if v, found := validators.Load(id); found {
			v.(*validator).add(raw.GoString(data.Message))
		}
		return 0
	})
})

// requestValidation adds the layer to info, and returns the extensions it needs.
func requestValidation(info *raw.InstanceCreateInfo, m mode) []string {
	checks := []raw.ValidationFeatureEnableEXT{raw.ValidationFeatureEnableSynchronizationValidationEXT}
	if m.assisted {
		checks = append(checks, raw.ValidationFeatureEnableGpuAssistedEXT)
	}
	info.EnabledLayerCount, info.EnabledLayerNames = 1, raw.CStrings([]string{validationLayer})
	info.Next = raw.Link(&raw.ValidationFeaturesEXT{
		EnabledValidationFeatureCount: uint32(len(checks)),
		EnabledValidationFeatures:     &checks[0],
	})
	return []string{"VK_EXT_debug_utils", "VK_EXT_validation_features"}
}

func newValidator(in *instance) (*validator, error) {
	v := &validator{id: lastValidatorID.Add(1)}
	info := raw.DebugUtilsMessengerCreateInfoEXT{
		MessageSeverity: raw.DebugUtilsMessageSeverityWarningBitEXT | raw.DebugUtilsMessageSeverityErrorBitEXT,
		MessageType:     raw.DebugUtilsMessageTypeValidationBitEXT | raw.DebugUtilsMessageTypePerformanceBitEXT,
		PfnUserCallback: messageCallback(),
		UserData:        v.id,
	}
	if err := in.api.CreateDebugUtilsMessengerEXT(in.handle, &info, &v.messenger); err != nil {
		return nil, err
	}
	validators.Store(v.id, v)
	return v, nil
}

func (v *validator) add(message string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.count++; v.count == 1 {
		v.first = strings.Join(strings.Fields(message), " ")
	}
}

// take returns the messages since the last call as one error.
func (v *validator) take() error {
	if v == nil {
		return nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	count := v.count
	if v.count = 0; count == 0 {
		return nil
	}
	return fmt.Errorf("%w 1 of %d: %s", ErrValidation, count, v.first)
}

func (v *validator) release(in *instance) {
	if v != nil {
		in.api.DestroyDebugUtilsMessengerEXT(in.handle, v.messenger)
		validators.Delete(v.id)
	}
}
