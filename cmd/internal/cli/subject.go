package cli

import (
	"errors"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Subject is the input to make pictures of: a scene, or else a volume.
type Subject struct {
	Names  []string // the paths of its files, for messages
	Scene  *scene.Scene
	Volume volume.Source
}

// LoadSubject reads paths, which are models or one file of voxels. Close the result.
func (j *JobFlags) LoadSubject(paths []string) (Subject, error) {
	subject := Subject{Names: paths}
	if !slices.ContainsFunc(paths, format.IsVolume) {
		sc, err := j.LoadModels(paths)
		subject.Scene = sc
		return subject, err
	}
	if len(paths) > 1 {
		return subject, Usage(errors.New("a file of voxels is shown by itself: name one, or only models"))
	}
	file, err := j.Load.OpenVolume(paths[0])
	if err != nil {
		return subject, err
	}
	subject.Volume = file
	return subject, nil
}

// Close closes the subject's file, if it has one.
func (s Subject) Close() {
	if file, isFile := s.Volume.(*format.VolumeFile); isFile {
		_ = file.Close() // it was only read
	}
}
