package testpicture

import (
	"fmt"
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"testing"
)

// grey returns a picture of 1,000 pixels, of which the first count are greener by some steps.
func grey(count int, greener uint8) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, 40, 25))
	for i := range 1000 {
		c := color.RGBA{100, 100, 100, 255}
		if i < count {
			c.G += greener
		}
		picture.SetRGBA(i%40, i/40, c)
	}
	return picture
}

func TestTheToleranceEndsWhereItSays(t *testing.T) {
	const mostStrays = mostStrayShare * 1000
	for name, c := range map[string]struct {
		got    image.Image
		passes bool
	}{
		"all a little off":   {grey(1000, mostDifference), true},
		"all a step further": {grey(1000, mostDifference+1), false},
		"a few far off":      {grey(mostStrays, 150), true},
		"one more far off":   {grey(mostStrays+1, 150), false},
		"a row short":        {grey(0, 0).SubImage(image.Rect(0, 0, 40, 24)), false},
	} {
		err := compare(c.got, grey(0, 0))
		if (err == nil) != c.passes {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// complaints is a test that only notes its failures.
type complaints struct {
	testing.TB
	text string
}

func (c *complaints) Errorf(format string, args ...any) { c.text += fmt.Sprintf(format, args...) }

func complaintsAbout(t *testing.T, picture image.Image) string {
	c := &complaints{TB: t}
	Check(c, "grey", picture)
	return c.text
}

func TestAPictureIsRecordedComparedAndKept(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("VOXKILN_RECORD", "")
	t.Setenv("TMPDIR", t.TempDir())
	if complaintsAbout(t, grey(0, 0)) == "" {
		t.Error("a picture without a reference passes")
	}

	t.Setenv("VOXKILN_RECORD", "1")
	Check(t, "grey", grey(0, 0))
	t.Setenv("VOXKILN_RECORD", "")
	Check(t, "grey", grey(0, 0))

	wrong := grey(500, 50)
	complaint := complaintsAbout(t, wrong)
	_, rest, _ := strings.Cut(complaint, "The picture is in ")
	kept, _, _ := strings.Cut(rest, ". If")
	if err := compareWithFile(wrong, kept); err != nil {
		t.Errorf("%q does not lead to the wrong picture: %v", complaint, err)
	}
	if err := compareWithFile(grey(0, 0), filepath.Join("testdata", "pictures", "grey.png")); err != nil {
		t.Errorf("the failure has changed the reference: %v", err)
	}
}
