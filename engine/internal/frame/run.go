package frame

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/internal/limit"
)

// ErrTooLarge means that work cannot fit the memory that it may use.
var ErrTooLarge = limit.ErrTooLarge

// AsTooLarge makes err match [ErrTooLarge] if it is about a buffer that would pass a
// limit. Call it once smaller frames are no way out. Any other err is returned as it is.
func AsTooLarge(err error) error {
	if errors.Is(err, pass.ErrOverLimit) && !errors.Is(err, ErrTooLarge) {
		return fmt.Errorf("%w: %w; allow more memory, or lower the resolution", ErrTooLarge, err)
	}
	return err
}

// Run builds the whole tree and waits for it, again and again until nothing overflows. It
// then tunes the cutoff, if the settings ask for that. It clears TunesCutoff even if the
// search fails, since a search that has run out of memory is not worth repeating.
func (f *Frame) Run(ctx context.Context, pipelines *pass.Pipelines) (Stats, error) {
	r, err := f.NewRecorder(pipelines)
	if err != nil {
		return Stats{}, err
	}
	defer r.Release()
	rebuild := func() error {
		return r.RunUntilComplete(ctx, func() { f.Record(r, Rebuild()) })
	}
	if err := rebuild(); err != nil {
		return Stats{}, err
	}
	err = f.TuneCutoff(rebuild)
	f.settings.TunesCutoff = false
	if err != nil {
		return Stats{}, err
	}
	return f.Stats(r.Timings()), nil
}

// Settings returns the frame's settings, with the cutoff that tuning has found.
func (f *Frame) Settings() Settings { return f.settings }

// TuneCutoff does nothing unless [Settings.TunesCutoff] is set. Then it times rebuild,
// which must build the tree and wait for it, and leaves the frame built with its fastest
// cutoff. If the search fails, the frame keeps its settings.
func (f *Frame) TuneCutoff(rebuild func() error) error {
	if !f.settings.TunesCutoff {
		return nil
	}
	initial := f.settings.Cutoff
	fastest, err := f.fastestCutoff(rebuild)
	if err != nil {
		f.settings.Cutoff = initial
		return err
	}
	f.settings.Cutoff = fastest
	f.settings.TunesCutoff = false
	return rebuild()
}

// fastestCutoff tries every power of 4 until no triangle is rasterized. The time jumps as
// triangles change paths, so a search that follows its slope would stop too early.
func (f *Frame) fastestCutoff(rebuild func() error) (float64, error) {
	const triesACutoff = 3
	fastest := f.settings.Cutoff
	shortest := time.Duration(math.MaxInt64)
	for cutoff := 1.0; ; cutoff *= 4 {
		f.settings.Cutoff = cutoff
		for range triesACutoff {
			start := time.Now()
			if err := rebuild(); err != nil {
				return 0, err
			}
			if elapsed := time.Since(start); elapsed < shortest {
				fastest = cutoff
				shortest = elapsed
			}
		}
		if f.resting.onDevice.Surface.Rasterized() == 0 {
			return fastest, nil
		}
	}
}
