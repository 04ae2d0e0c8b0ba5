package viewer

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// screenshot saves the fully refined picture, without the overlay.
func (v *viewer) screenshot(ctx context.Context, _ int) error {
	path := v.unusedPath(".png")
	err := format.CheckPictures(path, 1, 0)
	if err != nil {
		return err
	}
	v.announce("Saving a screenshot…")
	err = v.finishPicture(ctx)
	if err != nil {
		return err
	}
	pixels := newImage(v.pictureSize)
	err = v.picture.Buffer.Read(0, pixels.Pix)
	if err != nil {
		return err
	}
	err = format.SavePictures(ctx, path, 0, pixels)
	if err != nil {
		return err
	}
	v.noteSaved(path)
	return nil
}

// finishPicture renders until the picture is up to date and refined.
func (v *viewer) finishPicture(ctx context.Context) error {
	if v.needsRender { // an event since the last frame has changed what it should show
		v.picture = nil
		v.needsRender = false
		err := v.render(ctx, v.pictureOptions(v.fullSize(), 1))
		if err != nil {
			return err
		}
	}
	for !v.refined() {
		err := v.refine(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *viewer) exportState() string { return v.Export }

// export saves the voxels as they are now.
func (v *viewer) export(ctx context.Context, _ int) error {
	path := v.unusedPath(v.Export)
	v.announce("Exporting…")
	voxels, err := v.voxels(ctx)
	if err != nil {
		return err
	}
	var warnings []string
	options := format.SaveOptions{Warn: func(text string) { warnings = append(warnings, text) }}
	err = options.SaveVolume(ctx, path, voxels)
	if err != nil {
		return err
	}
	v.noteSaved(path)
	if len(warnings) > 0 {
		v.say(warning, "Saved "+path+": "+strings.Join(warnings, "; "))
	}
	return nil
}

// voxels returns the subject's file of voxels, or a copy of the world's on the host.
func (v *viewer) voxels(ctx context.Context) (volume.Source, error) {
	if v.renderable.World == nil {
		return v.subject.Volume, nil
	}
	return v.renderable.World.Volume(ctx)
}

func (v *viewer) noteSaved(path string) {
	v.result.Outputs = append(v.result.Outputs, path)
	v.say(info, "Saved "+path)
}

// unusedPath returns a path like fox-001.png, in the output folder, that no file has.
func (v *viewer) unusedPath(extension string) string {
	name := filepath.Base(v.subject.Names[0])
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	for number := 1; ; number++ {
		path := filepath.Join(v.Folder, fmt.Sprintf("%s-%03d%s", stem, number, extension))
		_, err := os.Lstat(path)
		if err != nil {
			return path
		}
	}
}
