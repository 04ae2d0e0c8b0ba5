package unpack

import "testing"

// The sizes were measured, on files that the first release wrote and on a crafted one.
func TestTheDefaultTellsHonestFilesFromBombs(t *testing.T) {
	const mib = 1 << 20
	for name, file := range map[string]struct {
		size, held, total int64
		opens             bool
	}{
		"the bunny at 16,384, as .vxk":                    {107_355_489, 1 * mib, 2458 * mib, true},
		"a white cube at 8,192, as .vxk":                  {1_467_256, 2 * mib, 2663 * mib, true},
		"64 times as much of it, which is one at 65,536":  {64 * 1_467_256, 2 * mib, 64 * 2663 * mib, true},
		"65,536 parts of a floor with albedo and normals": {65536 * 283, 2 * mib, 65536 * 1152 << 10, true},
		"the same of two layers, with five channels":      {65536 * 1011, 5 * mib, 65536 * 4864 << 10, true},
		"a filled cube at 256 with all channels, as .vxk": {110_870, 179 * mib, 179 * mib, true},
		"the same as .npz":                                {36_532_993, 2048 * mib, 2048 * mib, true},
		"a full .binvox of 1x32768x32768":                 {8_421_539, 2048 * mib, 0, false},
	} {
		limit := For(file.size, 0)
		opens := limit.CheckHeld("it", file.held) == nil && limit.CheckTotal(file.total) == nil
		if opens != file.opens {
			t.Errorf("%s opens: %t", name, opens)
		}
	}
}
