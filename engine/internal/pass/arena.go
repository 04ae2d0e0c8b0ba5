package pass

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk"
)

// ErrOverLimit means that a buffer would pass the arena's limit, or the device's limit on
// one buffer. Less work at a time may still succeed. It wraps [vk.ErrOutOfMemory].
var ErrOverLimit = fmt.Errorf("%w", vk.ErrOutOfMemory)

// Arena owns the buffers and canvases of some passes, so that the passes need no Release
// of their own. The zero Arena is empty and has no limit.
type Arena struct {
	Limit int64 // the most that Bytes may become; 0 means no limit
	Bytes int64 // the size of all that the arena owns

	owned map[vk.Releaser]int64 // the size of each resource, in bytes
}

// Release frees all that the arena owns, and keeps its limit. No work on the device may
// be using any of it.
func (a *Arena) Release() {
	for resource := range a.owned {
		resource.Release()
	}
	*a = Arena{Limit: a.Limit}
}

func (a *Arena) own(resource vk.Releaser, bytes int64) {
	if a.owned == nil {
		a.owned = map[vk.Releaser]int64{}
	}
	a.owned[resource] = bytes
	a.Bytes += bytes
}

// disown takes a resource off the arena's account. The caller must release it.
func (a *Arena) disown(resource vk.Releaser) {
	a.Bytes -= a.owned[resource]
	delete(a.owned, resource)
}

// checkLimit returns an error if the arena cannot take bytes more, for the things called name.
func (a *Arena) checkLimit(name string, bytes int64) error {
	if a.Limit == 0 || a.Bytes+bytes <= a.Limit {
		return nil
	}
	return fmt.Errorf("%w: the %s need %d bytes, and %d of the %d that are allowed are left",
		ErrOverLimit, name, bytes, a.Limit-a.Bytes, a.Limit)
}
