package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressSteps = 10_000

	// Work that is done sooner shows no bar.
	progressDelay = 500 * time.Millisecond
)

// Progress is a bar with the time left. It shows only on a terminal.
type Progress struct {
	bar   *progressbar.ProgressBar // nil in a pipe
	start time.Time
	shown bool
}

// NewProgress starts the clock of a bar on w, with the label what.
func NewProgress(w io.Writer, what string) *Progress {
	p := &Progress{start: time.Now()}
	if file, isFile := w.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(w),
			progressbar.OptionSetDescription(what),
			progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionThrottle(100*time.Millisecond))
	}
	return p
}

// Set shows that the fraction done of the work, from 0 to 1, is finished.
func (p *Progress) Set(done float64) {
	if p.bar != nil && time.Since(p.start) > progressDelay {
		p.shown = true
		_ = p.bar.Set(min(int(done*progressSteps), progressSteps-1)) // a bar is no reason to stop
	}
}

// Clear removes the bar, until it is next set.
func (p *Progress) Clear() {
	if p.shown {
		p.shown = false
		_ = p.bar.Clear()
	}
}
