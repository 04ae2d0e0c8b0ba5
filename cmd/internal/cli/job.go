package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Job is what the flags say about a voxelization.
type Job struct {
	Config  engine.Config
	Load    format.LoadOptions
	Options engine.Options

	Animation     string
	Timed         bool // the scene is posed at Options.Time
	ChoseChannels bool // even if none

	// OnSideFile, if not nil, is told of each side file before it is read.
	OnSideFile func(name string)
}

// LoadModels reads models as one scene.
func (j *Job) LoadModels(paths []string) (*scene.Scene, error) {
	scenes := make([]*scene.Scene, len(paths))
	for i, path := range paths {
		sc, err := j.loadModel(path)
		if err != nil {
			return nil, err
		}
		for w, warning := range sc.Warnings {
			sc.Warnings[w] = filepath.Base(path) + ": " + warning
		}
		scenes[i] = sc
	}
	return scene.Merge(scenes...), nil
}

func (j *Job) loadModel(path string) (*scene.Scene, error) {
	if j.OnSideFile == nil {
		return j.Load.LoadScene(path)
	}
	return j.Load.TraceScene(path, j.OnSideFile)
}

// OptionsFor returns the options with the animation of a scene that the flags name.
// It adds to the scene's warnings if they have no effect.
func (j *Job) OptionsFor(sc *scene.Scene) (engine.Options, error) {
	options, moves := j.Options, j.Timed || j.Options.FPS > 0
	animation, err := sc.FindAnimation(j.Animation)
	switch {
	case err != nil:
		return options, Usage(err)
	case moves && animation == nil:
		sc.Warnings = append(sc.Warnings, "the scene has no animation, so it stays at rest")
	case moves:
		options.Animation = animation
	case j.Animation != "":
		sc.Warnings = append(sc.Warnings, "--animation needs --time or --fps, so the scene stays at rest")
	}
	return options, nil
}

// WantColor asks for the albedo, unless the flags have chosen the channels.
func (j *Job) WantColor() {
	if !j.ChoseChannels {
		j.Options.Channels = volume.Layout{{Name: volume.Albedo}}
	}
}

// Blame names the models in an error about their scene.
func Blame(models []string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", strings.Join(models, ", "), err)
}

// OpenEngine opens the device, with the user's cache of pipelines.
func (j *Job) OpenEngine() (*engine.Engine, error) {
	config := j.Config
	config.CacheDir = CacheDir()
	return engine.New(config)
}

// CacheDir returns the folder for compiled pipelines, or "" if the user has none.
func CacheDir() string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "voxkiln")
}

// WithEngine runs work on an engine, which it opens and warms while load runs.
func (j *Job) WithEngine(ctx context.Context, load func() error, work func(*engine.Engine) error) error {
	if err := j.Options.Validate(); err != nil {
		return err
	}
	loaded := make(chan error, 1)
	warming, stopWarming := context.WithCancel(ctx)
	defer stopWarming()
	go func() {
		err := load()
		if loaded <- err; err != nil {
			stopWarming()
		}
	}()
	awaitLoad := func() error {
		select {
		case err := <-loaded:
			return err
		case <-ctx.Done(): // readers cannot be stopped, but the program can
			return ctx.Err()
		}
	}
	eng, err := j.OpenEngine()
	if err != nil {
		return cmp.Or(awaitLoad(), err)
	}
	err = eng.Warm(warming, j.Options)
	if err = cmp.Or(awaitLoad(), err); err == nil {
		err = work(eng)
	}
	return cmp.Or(err, eng.Close())
}
