package vk

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const validationLayer = "VK_LAYER_KHRONOS_validation"

// validationFeaturesExtension comes with the layer, and turns on its further checks.
const validationFeaturesExtension = "VK_EXT_validation_features"

// validator turns the messages of the validation layer into errors.
type validator struct {
	id        uintptr
	messenger raw.DebugUtilsMessengerEXT

	mu    sync.Mutex
	first string // the first message since takeMessages
	count int    // the number of messages since takeMessages
}

var (
	validators      sync.Map // id to *validator, for the callback
	lastValidatorID atomic.Uintptr
)

// messageCallback is shared, because a process can make only so many callbacks.
var messageCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, _ uintptr, data *raw.DebugUtilsMessengerCallbackDataEXT, id uintptr) uintptr {
		if v, found := validators.Load(id); found {
			v.(*validator).add(textOf(data))
		}
		return 0
	})
})

// textOf returns a message of the layer, after the label of the commands that it is about.
func textOf(data *raw.DebugUtilsMessengerCallbackDataEXT) string {
	text := raw.GoString(data.Message)
	if data.CmdBufLabelCount == 0 {
		return text
	}
	return fmt.Sprintf("in %q: %s", raw.GoString(data.CmdBufLabels.LabelName), text)
}

// requestValidation adds the validation layer and its checks to info.
func requestValidation(info *raw.InstanceCreateInfo, m mode) {
	checks := []raw.ValidationFeatureEnableEXT{raw.ValidationFeatureEnableSynchronizationValidationEXT}
	if m.assisted {
		checks = append(checks, raw.ValidationFeatureEnableGpuAssistedEXT)
	}
	info.EnabledLayerCount = 1
	info.EnabledLayerNames = raw.CStrings([]string{validationLayer})
	info.Next = raw.Link(&raw.ValidationFeaturesEXT{
		EnabledValidationFeatureCount: uint32(len(checks)),
		EnabledValidationFeatures:     &checks[0],
	})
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
	v.count++
	if v.count == 1 {
		v.first = strings.Join(strings.Fields(message), " ")
	}
}

// takeMessages returns the messages since the last call as one error.
func (v *validator) takeMessages() error {
	if v == nil {
		return nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.count == 0 {
		return nil
	}
	err := fmt.Errorf("%w 1 of %d: %s", ErrValidation, v.count, v.first)
	v.count = 0
	return err
}

func (v *validator) release(in *instance) {
	if v == nil {
		return
	}
	in.api.DestroyDebugUtilsMessengerEXT(in.handle, v.messenger)
	validators.Delete(v.id)
}
