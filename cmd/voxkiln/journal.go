package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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
}

// journal is the reports of a folder: all that have been written, and one to add to.
type journal struct {
	folder string
	file   *os.File
	last   map[string]outcome // for each output
}

func openJournal(folder string, shard, shards int) (*journal, error) {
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
				j.last[o.Output] = outcome{Status: o.Status, Stamp: o.Stamp, Frames: o.Frames, Finished: o.Finished}
			}
		}
	}
	var err error
	j.file, err = os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	return j, err
}

// isDone reports whether the output is there, and was made from the same model and flags.
func (j *journal) isDone(o outcome) bool {
	last := j.last[o.Output]
	done := last.Status == statusDone && last.Stamp == o.Stamp
	for frame := 0; done && frame < max(last.Frames, 1); frame++ {
		path := filepath.Join(j.folder, o.Output)
		if last.Frames > 0 {
			path = numbered(path, frame)
		}
		_, err := os.Stat(path)
		done = err == nil
	}
	return done
}

func (j *journal) add(o outcome) error {
	o.Finished = time.Now().UnixMilli()
	return json.NewEncoder(j.file).Encode(o)
}

// close may be called twice.
func (j *journal) close() error {
	file := j.file
	if j.file = nil; file == nil {
		return nil
	}
	return file.Close()
}

// settingsOf returns the flags that an output depends on.
func settingsOf(c *cobra.Command) (settings string) {
	harmless := []string{"output", "shard", "json", "device", "validate", "verify", "memory", "cutoff", "branching"}
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && !slices.Contains(harmless, flag.Name) {
			settings += fmt.Sprintln(flag.Name, flag.Value)
		}
	})
	return settings
}

func stampOf(model, settings string) string {
	if info, err := os.Stat(model); err == nil {
		settings += fmt.Sprintln(info.Size(), info.ModTime().UnixNano())
	}
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(settings)))
}
