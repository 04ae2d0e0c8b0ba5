package vxk

import (
	"os"
	"testing"
)

func TestAKillLeavesNoScratchFile(t *testing.T) {
	folder := t.TempDir()
	s, err := newScratch(folder, 0)
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := s.put([]byte("bricks")); err != nil {
		t.Fatal(err)
	}
	// The system does no more than this for a process that is killed.
	if err := s.file.Close(); err != nil {
		t.Fatal(err)
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) > 0 {
		t.Errorf("the folder holds %v (%v)", entries, err)
	}
}
