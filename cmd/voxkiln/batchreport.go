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
)

const (
	statusDone   = "done"
	statusFailed = "failed"
)

// reportLine is a line of a batch's report: what became of one model.
type reportLine struct {
	Model     string    `json:"model"`
	Output    string    `json:"output"` // in the report's folder, with forward slashes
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

// batchReport is the report file that this run adds to, and what all the reports in its
// folder say, since another shard may have made an output.
type batchReport struct {
	folder string
	file   *os.File
	last   map[string]reportLine // for each output, its latest line from an earlier run
}

func openBatchReport(folder string, shard, shards int) (*batchReport, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	ownName := "report.jsonl"
	if shards > 1 {
		ownName = fmt.Sprintf("report-%d-of-%d.jsonl", shard, shards)
	}
	r := &batchReport{folder: folder, last: map[string]reportLine{}}
	names, _ := fs.Glob(os.DirFS(folder), "report*.jsonl") // the pattern is valid
	for _, name := range names {
		if err := r.read(name, name == ownName); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(filepath.Join(folder, ownName), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	r.file = file
	return r, nil
}

// read takes the lines of the report name into r.last, and skips damaged ones. From this
// run's own report, it also cuts off the half line that a killed run may have left.
func (r *batchReport) read(name string, isOwn bool) error {
	path := filepath.Join(r.folder, name)
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	wholeLines := bytes.LastIndexByte(data, '\n') + 1
	if isOwn && wholeLines < len(data) {
		if err := os.Truncate(path, int64(wholeLines)); err != nil {
			return err
		}
	}
	for text := range bytes.Lines(data) {
		var line reportLine
		if err := json.Unmarshal(text, &line); err != nil {
			continue
		}
		line.Output = filepath.ToSlash(line.Output) // earlier releases wrote backslashes on Windows
		if line.Finished >= r.last[line.Output].Finished {
			r.last[line.Output] = line
		}
	}
	return nil
}

// hasOutputs reports whether all the files of line are there.
func (r *batchReport) hasOutputs(line reportLine) bool {
	for frame := range max(line.Frames, 1) {
		path := filepath.Join(r.folder, line.Output)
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

// add appends line to the report, with the present time.
func (r *batchReport) add(line reportLine) error {
	// The latest line counts, even if the clock of another shard's machine was ahead.
	line.Finished = max(time.Now().UnixMilli(), r.last[line.Output].Finished+1)
	err := json.NewEncoder(r.file).Encode(line)
	if err != nil {
		return err
	}
	err = os.Remove(r.markerOf(line.Output))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// markerOf returns the path of an empty file that voids an output's last line.
func (r *batchReport) markerOf(output string) string {
	return filepath.Join(r.folder, ".replacing-"+digest(output))
}

// markReplacing voids an output's last line until [batchReport.add] gives it a new one.
// Otherwise a run that is killed in between leaves a new output under the old line.
func (r *batchReport) markReplacing(output string) error {
	if r.last[output].Status != statusDone {
		return nil
	}
	return os.WriteFile(r.markerOf(output), nil, 0o666)
}

// wasInterrupted reports whether a run began to replace an output, and wrote no line for it.
func (r *batchReport) wasInterrupted(output string) bool {
	_, err := os.Stat(r.markerOf(output))
	return err == nil
}

// close may be called twice.
func (r *batchReport) close() error {
	if r.file == nil {
		return nil
	}
	err := r.file.Close()
	r.file = nil
	return err
}
