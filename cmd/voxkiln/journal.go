package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	statusDone   = "done"
	statusFailed = "failed"
)

// smallestGrid suits every type of output.
var smallestGrid = volume.Grid{VoxelSize: 1, Dims: [3]int{1, 1, 1}}

// outcome is a line of a batch's report.
type outcome struct {
	Model     string    `json:"model"`
	Output    string    `json:"output"` // in the report's folder
	Status    string    `json:"status"`
	Error     string    `json:"error,omitempty"`
	Grid      *gridJSON `json:"grid,omitempty"`
	Triangles int64     `json:"triangles"`
	Voxels    int64     `json:"voxels"`
	Frames    int       `json:"frames,omitempty"`
	Warnings  []string  `json:"warnings,omitempty"`
	Seconds   float64   `json:"seconds"`
	Stamp     string    `json:"stamp"` // of the model and the flags
	Finished  int64     `json:"finished_unix_ms"`

	// SideFiles is nil in a line of the first release.
	SideFiles []sideFile `json:"side_files"`
}

// journal is the reports of a folder: all that have been written, and one to add to.
type journal struct {
	folder string
	file   *os.File
	last   map[string]outcome // for each output
}

func openJournal(folder string, shard, shards int) (*journal, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	name := "report.jsonl"
	if shards > 1 {
		name = fmt.Sprintf("report-%d-of-%d.jsonl", shard, shards)
	}
	j := &journal{folder: folder, last: map[string]outcome{}}
	reports, _ := fs.Glob(os.DirFS(folder), "report*.jsonl") // the pattern is valid
	for _, report := range reports {
		data, err := os.ReadFile(filepath.Join(folder, report))
		if whole := bytes.LastIndexByte(data, '\n') + 1; err == nil && report == name && whole < len(data) {
			err = os.Truncate(filepath.Join(folder, name), int64(whole)) // a run was killed in mid-line
		}
		if err != nil {
			return nil, err
		}
		for line := range bytes.Lines(data) {
			if o := (outcome{}); json.Unmarshal(line, &o) == nil && o.Finished >= j.last[o.Output].Finished {
				j.last[o.Output] = o
			}
		}
	}
	var err error
	j.file, err = os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	return j, err
}

// hasOutputs reports whether all the files of a line are there.
func (j *journal) hasOutputs(line outcome) bool {
	for frame := range max(line.Frames, 1) {
		path := filepath.Join(j.folder, line.Output)
		if line.Frames > 0 {
			path = numbered(path, frame)
		}
		_, err := os.Stat(path)
		if err != nil {
			return false
		}
	}
	return true
}

func (j *journal) add(o outcome) error {
	// The latest line counts, even if the clock of another shard's machine was ahead.
	o.Finished = max(time.Now().UnixMilli(), j.last[o.Output].Finished+1)
	err := json.NewEncoder(j.file).Encode(o)
	if err != nil {
		return err
	}
	err = os.Remove(j.markerOf(o.Output))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// markerOf returns the path of an empty file that voids an output's last line.
func (j *journal) markerOf(output string) string {
	return filepath.Join(j.folder, ".replacing-"+digest(output))
}

// markReplacing voids an output's last line until [journal.add] gives it a new one.
// Otherwise a run that is killed in between leaves a new output under the old line.
func (j *journal) markReplacing(output string) error {
	if j.last[output].Status != statusDone {
		return nil
	}
	return os.WriteFile(j.markerOf(output), nil, 0o666)
}

// wasInterrupted reports whether a run began to replace an output, and wrote no line for it.
func (j *journal) wasInterrupted(output string) bool {
	_, err := os.Stat(j.markerOf(output))
	return err == nil
}

// close may be called twice.
func (j *journal) close() error {
	file := j.file
	if j.file = nil; file == nil {
		return nil
	}
	return file.Close()
}
