package main

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voxkiln/voxkiln/engine/format"
)

// A stamp is a digest of all that an output was made from. A batch skips an output whose
// stamps, in the report, are still those of its model, its side files and the flags.

// harmlessFlags change no output, except that --memory can change a picture: see
// [batch.memorySetting].
var harmlessFlags = []string{"output", "shard", "json", "device", "validate", "verify", "memory", "cutoff", "branching"}

// settingsOf returns the flags that an output depends on.
func settingsOf(c *cobra.Command) (settings string) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && !slices.Contains(harmlessFlags, flag.Name) {
			settings += fmt.Sprintln(flag.Name, flag.Value)
		}
	})
	return settings
}

// memorySetting returns --memory for a picture, which shows a coarser level if that is low.
func (b *batch) memorySetting() string {
	if b.flags.Options.Memory == 0 || !format.IsPicture(b.extension) {
		return ""
	}
	return fmt.Sprintln("memory", b.flags.Options.Memory)
}

// stampOf digests settings with a model's size and time. It must stay as it is,
// because stored reports hold its results.
func stampOf(model, settings string) string {
	info, err := os.Stat(model)
	if err != nil {
		return digest(settings) // loading the model reports it
	}
	return digest(settings + fmt.Sprintln(info.Size(), info.ModTime().UnixNano()))
}

func digest(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }

// stampMissing is the stamp of a side file that could not be opened.
const stampMissing = "missing"

// sideFile is a file that a model asked for, as it was just before it was read.
type sideFile struct {
	Name  string `json:"name"` // percent-encoded, since JSON holds only Unicode
	Stamp string `json:"stamp"`
}

func sideStampOf(load format.LoadOptions, model, name string) string {
	info, err := load.StatSideFile(model, name)
	if err != nil {
		return stampMissing
	}
	return digest(fmt.Sprintln(info.Name(), info.Size(), info.ModTime().UnixNano()))
}

// areUnchanged reports whether each of a model's side files still has its stamp.
func areUnchanged(load format.LoadOptions, model string, files []sideFile) bool {
	for _, file := range files {
		name, err := url.PathUnescape(file.Name)
		if err != nil || sideStampOf(load, model, name) != file.Stamp {
			return false
		}
	}
	return true
}

// sideFileLog stamps the side files that one model reads. It is safe for concurrent use.
type sideFileLog struct {
	load  format.LoadOptions
	model string

	mutex  sync.Mutex
	stamps map[string]string // by name
}

func newSideFileLog(load format.LoadOptions, model string) *sideFileLog {
	return &sideFileLog{load: load, model: model, stamps: map[string]string{}}
}

// add keeps a file's first stamp, so that an edit between two reads counts as a change.
func (l *sideFileLog) add(name string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.stamps[name] == "" {
		l.stamps[name] = sideStampOf(l.load, l.model, name)
	}
}

func (l *sideFileLog) names() []string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Sorted(maps.Keys(l.stamps))
}

// files never returns nil, which in a report means that they are not known.
func (l *sideFileLog) files() []sideFile {
	names := l.names()
	l.mutex.Lock()
	defer l.mutex.Unlock()
	files := make([]sideFile, len(names))
	for i, name := range names {
		escaped := (&url.URL{Path: name}).EscapedPath()
		files[i] = sideFile{Name: escaped, Stamp: l.stamps[name]}
	}
	return files
}
