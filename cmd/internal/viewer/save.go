package viewer

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format"
)

// screenshot saves the picture without the overlay, at its best.
func (v *viewer) screenshot(ctx context.Context) error {
	path := v.freePath(".png")
	if err := format.CheckPictures(path, 1, 0); err != nil {
		return err
	}
	v.announce("Saving a screenshot…")
	if v.changed { // an earlier key of this batch has left the picture behind
		v.picture, v.changed = nil, false
		if err := v.render(ctx, v.fullSize(), 1, false); err != nil {
			return err
		}
	}
	for !v.refined() {
		if err := v.refine(ctx); err != nil {
			return err
		}
	}
	picture := newImage(v.pixels)
	if err := v.picture.Buffer.Read(0, picture.Pix); err != nil {
		return err
	}
	return v.saved(path, format.SavePictures(ctx, path, 0, picture))
}

func (v *viewer) export(ctx context.Context) (err error) {
	path, source := v.freePath(v.Export), v.subject.Volume
	v.announce("Exporting…")
	if v.stage.World != nil {
		if source, err = v.stage.World.Volume(ctx); err != nil {
			return err
		}
	}
	var warnings []string
	options := format.SaveOptions{Warn: func(warning string) { warnings = append(warnings, warning) }}
	if err = v.saved(path, options.SaveVolume(ctx, path, source)); err == nil && len(warnings) > 0 {
		v.say(warning, "Saved "+path+": "+strings.Join(warnings, "; "))
	}
	return err
}

func (v *viewer) saved(path string, err error) error {
	if err == nil {
		v.result.Outputs = append(v.result.Outputs, path)
		v.say(plain, "Saved "+path)
	}
	return err
}

// freePath returns a name like fox-001.png that no file has.
func (v *viewer) freePath(extension string) string {
	name := filepath.Base(v.subject.Names[0])
	for number := 1; ; number++ {
		path := filepath.Join(v.Folder, fmt.Sprintf("%s-%03d%s", strings.TrimSuffix(name, filepath.Ext(name)), number, extension))
		if _, err := os.Lstat(path); err != nil {
			return path
		}
	}
}
