// Package fault lets tests make Vulkan commands fail.
package fault

import "sync/atomic"

// Hook returns the VkResult that a command is to give instead of running, or 0 to
// let it run.
type Hook func(command string) int32

var hook atomic.Pointer[Hook]

// Inject puts a hook before every command of the process that can fail, until
// remove is called.
func Inject(h Hook) (remove func()) {
	hook.Store(&h)
	return func() { hook.Store(nil) }
}

// Before returns what the hook says about a command, or 0 without one.
func Before(command string) int32 {
	if h := hook.Load(); h != nil {
		return (*h)(command)
	}
	return 0
}
