package main

import (
	"maps"
	"regexp"
	"time"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// upgradeOldLine reports whether a line of the first release, which lists no side files,
// still holds. If so, it repeats the line with the list, so that later runs need not
// parse the model.
func (b *batch) upgradeOldLine(model string, line reportLine) (holds bool, err error) {
	stamp := b.stamp(model)
	if line.Stamp != stampOf(model, b.settings) { // old stamps leave out --memory
		return false, nil
	}
	files, unchanged := b.recoverSideFiles(model, line)
	if !unchanged {
		return false, nil
	}
	line.Stamp = stamp
	line.SideFiles = files
	return true, b.report.add(line)
}

// recoverSideFiles reads model to find the side files that line, from the first release,
// does not list. It also reports whether they are unchanged since that line's run.
func (b *batch) recoverSideFiles(model string, line reportLine) (files []sideFile, unchanged bool) {
	log := newSideFileLog(b.flags.Load, model)
	if hasType(model, ".stl") || hasType(model, ".ply") { // the first release read no side files for them
		return log.files(), true
	}
	sc, err := b.flags.Load.TraceScene(model, log.add)
	if err != nil {
		return nil, false // doing the model again reports it
	}
	textureErrors, err := loadTextures(sc)
	if err != nil {
		return nil, false
	}

	// A file that has gone, or that came with an old time, shows only in the warnings.
	warnings := sc.Warnings
	if b.flags.MayUseTextures() {
		warnings = append(warnings, textureErrors...)
	}
	if !maps.Equal(missingFiles(warnings), missingFiles(line.Warnings)) {
		return nil, false
	}

	took := time.Duration(line.Seconds * float64(time.Second))
	started := time.UnixMilli(line.Finished).Add(-took)
	for _, name := range log.names() {
		info, err := b.flags.Load.StatSideFile(model, name)
		if err != nil {
			continue // the warnings have settled the missing files
		}
		if info.ModTime().After(started) {
			return nil, false
		}
	}
	return log.files(), true
}

// loadTextures makes a scene ask for the files of its images, and returns what fails.
func loadTextures(sc *scene.Scene) (failures []string, err error) {
	posed, err := sc.Pose(nil, 0)
	if err != nil {
		return nil, err
	}
	images := map[*scene.Image]bool{}
	for _, instance := range posed.Instances {
		material := instance.Mesh.Material
		if material == nil {
			continue
		}
		for _, texture := range []*scene.Texture{material.BaseColorTexture, material.EmissiveTexture} {
			if texture != nil {
				images[texture.Image] = true
			}
		}
	}
	for image := range images {
		_, err := image.Load()
		if err != nil {
			failures = append(failures, err.Error())
		}
	}
	return failures, nil
}

// missingFile matches only a warning's cause. The advice after it differs between the
// library's warnings and a report's, which name flags.
var missingFile = regexp.MustCompile(`"(?:[^"\\]|\\.)*": file does not exist`)

// missingFiles returns the parts of warnings that name a missing file.
func missingFiles(warnings []string) map[string]bool {
	files := map[string]bool{}
	for _, warning := range warnings {
		for _, file := range missingFile.FindAllString(warning, -1) {
			files[file] = true
		}
	}
	return files
}
