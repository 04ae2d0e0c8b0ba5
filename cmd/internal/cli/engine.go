package cli

import (
	"context"
	"os"
	"path/filepath"
	"time"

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

// openDuring returns an engine once load has succeeded.
func (j *JobFlags) openDuring(ctx context.Context, load func() error) (*engine.Engine, error) {
	loading, endLoading := context.WithCancel(ctx)
	defer endLoading()
	loaded := make(chan error, 1)
	go func() {
		loaded <- load()
		endLoading()
	}()
	eng, openErr := j.OpenEngine()
	if openErr == nil {
		j.warmDuring(loading, eng)
	}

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

// warmDuring compiles the pipelines that the options need, unless loading ends soon. A model
// that loads quickly is small, and may need fewer of them.
func (j *JobFlags) warmDuring(loading context.Context, eng *engine.Engine) {
	const patience = 50 * time.Millisecond
	select {
	case <-loading.Done():
	case <-time.After(patience):
		_ = eng.Warm(loading, j.Options) // the work itself meets any fault again, and reports it
	}
}
