package atomicfile

import "testing"

func TestAKillWouldLeaveNothingBehind(t *testing.T) {
	path := oldFile(t)
	probe, _ := createUnnamed(path)
	if probe == nil {
		t.Skip("this file system has no unnamed files")
	}
	probe.Close()
	err := Write(t.Context(), path, func(w Output) error {
		wantAlone(t, path, "old")
		return writeNew(w)
	})
	if wantAlone(t, path, "new"); err != nil {
		t.Error(err)
	}
}
