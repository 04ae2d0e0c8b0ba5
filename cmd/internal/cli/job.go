package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// JobFlags holds the flags that say how to voxelize.
type JobFlags struct {
	Config  engine.Config
	Load    format.LoadOptions
	Options engine.Options

	Animation     string // the name or index from --animation
	Timed         bool   // --time was given: the scene is posed at Options.Time
	ChoseChannels bool   // --channels was given, even if as "none"

	// OnSideFile, if not nil, is told of each side file before it is read.
	OnSideFile func(name string)
}

// LoadModels reads the models at paths as one scene. Each warning names its model.
func (j *JobFlags) LoadModels(paths []string) (*scene.Scene, error) {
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

func (j *JobFlags) loadModel(path string) (*scene.Scene, error) {
	if j.OnSideFile == nil {
		return j.Load.LoadScene(path)
	}
	options := j.Load
	options.UntracedHeaders = !j.MayUseTextures()
	return options.TraceScene(path, j.OnSideFile)
}

// MayUseTextures reports whether the voxels that the flags ask for can depend on a texture.
func (j *JobFlags) MayUseTextures() bool {
	return len(j.Options.Channels) > 0 || j.Options.Alpha == engine.AlphaCut
}

// OptionsFor returns j.Options with the animation of sc that the flags name. If the
// animation flags have no effect, it adds a warning to sc.
func (j *JobFlags) OptionsFor(sc *scene.Scene) (engine.Options, error) {
	options := j.Options
	animation, err := sc.FindAnimation(j.Animation)
	if err != nil {
		return options, Usage(err)
	}
	moves := j.Timed || options.FPS > 0
	switch {
	case moves && animation == nil:
		sc.Warnings = append(sc.Warnings, "the scene has no animation, so it stays at rest")
	case moves:
		options.Animation = animation
	case j.Animation != "":
		sc.Warnings = append(sc.Warnings, "--animation needs --time or --fps, so the scene stays at rest")
	}
	return options, nil
}

// WithModelNames puts the paths of models before err, an error about their scene.
// A nil err stays nil.
func WithModelNames(models []string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", strings.Join(models, ", "), err)
}
