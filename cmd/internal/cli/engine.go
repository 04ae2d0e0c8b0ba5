package cli

import (
	"context"
	"os"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine"
)

// OpenEngine opens the device, with the user's cache of pipelines. Close the engine.
func (j *JobFlags) OpenEngine() (*engine.Engine, error) {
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

// WithEngine calls load, then calls work with an engine, and closes the engine. To save
// time, it opens the engine and compiles its pipelines while load runs. If both fail, it
// returns the error of load.
func (j *JobFlags) WithEngine(ctx context.Context, load func() error, work func(*engine.Engine) error) error {
	if err := j.Options.Validate(); err != nil {
		return err
	}
	eng, err := j.openDuring(ctx, load)
	if err != nil {
		return err
	}
	if err := work(eng); err != nil {
		_ = eng.Close() // the first error says more
		return err
	}
	return eng.Close()
}

// openDuring returns a warm engine once load has succeeded.
func (j *JobFlags) openDuring(ctx context.Context, load func() error) (*engine.Engine, error) {
	warming, stopWarming := context.WithCancel(ctx)
	defer stopWarming()
	loaded := make(chan error, 1)
	go func() {
		err := load()
		loaded <- err
		if err != nil {
			stopWarming()
		}
	}()
	eng, openErr := j.openWarm(warming)

	var loadErr error
	select {
	case loadErr = <-loaded:
	case <-ctx.Done(): // readers cannot be stopped, but the program can
		loadErr = ctx.Err()
	}
	if loadErr == nil {
		return eng, openErr
	}
	if eng != nil {
		_ = eng.Close() // the first error says more
	}
	return nil, loadErr
}

// openWarm opens an engine, and compiles the pipelines that the options need.
func (j *JobFlags) openWarm(ctx context.Context) (*engine.Engine, error) {
	eng, err := j.OpenEngine()
	if err != nil {
		return nil, err
	}
	if err := eng.Warm(ctx, j.Options); err != nil {
		_ = eng.Close() // the first error says more
		return nil, err
	}
	return eng, nil
}
