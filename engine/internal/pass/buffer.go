package pass

import "github.com/voxkiln/voxkiln/vk"

// Reserve replaces *b, dropping its contents, unless it holds size bytes. No
// submitted work may be using it.
func (k *Kit) Reserve(b **vk.Buffer, name string, size int) (err error) {
	if *b != nil && (*b).Size() >= size {
		return nil
	}
	(*b).Release()
	*b, err = k.Device.NewBuffer(name, size)
	return err
}

// Upload is [Kit.Reserve], and then writes data.
func (k *Kit) Upload(b **vk.Buffer, name string, data []byte) error {
	if err := k.Reserve(b, name, len(data)); err != nil {
		return err
	}
	return (*b).Write(0, data)
}

// Roomy returns a size from needed up to wanted, whichever one buffer can hold.
func (k *Kit) Roomy(needed, wanted int) int {
	return max(needed, min(wanted, int(k.Device.Info().Limits.StorageBytes)))
}

// ReleaseAll frees buffers.
func ReleaseAll(buffers ...*vk.Buffer) {
	for _, b := range buffers {
		b.Release()
	}
}
