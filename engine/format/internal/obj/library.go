package obj

import (
	"fmt"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	maxLibraries  = 256 // that a file may name
	maxComplaints = 10  // about them
)

// library holds the materials of a model's MTL files.
type library struct {
	readFile    func(name string) ([]byte, error)
	definitions map[string]*definition
	materials   map[string]*scene.Material
	images      map[string]*scene.Image
	masked      map[[2]*scene.Image]*scene.Image

	complaints []string
	incomplete bool     // a file could not be read
	undefined  []string // materials that are in use
}

// readLibraries takes the arguments of the "mtllib" statements.
func readLibraries(arguments []string, readFile func(name string) ([]byte, error)) *library {
	l := &library{
		readFile:    readFile,
		definitions: map[string]*definition{},
		materials:   map[string]*scene.Material{"": nil},
		images:      map[string]*scene.Image{},
		masked:      map[[2]*scene.Image]*scene.Image{},
	}
	done := map[string]bool{"": true}
	for _, argument := range arguments {
		for _, name := range libraryNames(argument) {
			if done[name] {
				continue
			}
			if done[name] = true; len(done) > maxLibraries+1 {
				l.complaints = append(l.complaints, fmt.Sprintf("ignored the material libraries after the first %d: join them", maxLibraries))
				return l
			}
			l.read(name)
		}
	}
	return l
}

// libraryNames tells a list of files from a name with spaces by the extensions.
func libraryNames(argument string) (names []string) {
	start := 0
	for s := text.NewScanner([]byte(argument), 0); s.SkipSpace(); {
		if field := fileName(string(s.Field())); strings.EqualFold(path.Ext(field), ".mtl") || s.Len() == 0 {
			names, start = append(names, fileName(argument[start:s.Offset()])), s.Offset()
		}
	}
	return names
}

// fileName strips quotes, and turns backslashes.
func fileName(written string) string {
	return strings.ReplaceAll(strings.Trim(strings.TrimSpace(written), `"`), `\`, "/")
}

func (l *library) read(name string) {
	data, found, err := readFirst(l.readFile, name, path.Base(name))
	if err == nil {
		data, err = text.Decode(data)
	}
	if err != nil {
		l.incomplete = true
		l.complain(fmt.Sprintf("ignored a material library, so its materials are white: %v", err))
		return
	}
	if count, first := parseMTL(data, path.Dir(found), l.definitions); count > 0 {
		l.complain(fmt.Sprintf("ignored %s of %s, starting with %v", assemble.Count(count, "statement"), text.Quote([]byte(name)), first))
	}
}

func (l *library) complain(warning string) {
	if len(l.complaints) < maxComplaints {
		l.complaints = append(l.complaints, warning)
	}
}

// readFirst returns the first file that can be read, or the error for the first name.
// A name in a code page is tried both as it is and in UTF-8.
func readFirst(readFile func(string) ([]byte, error), names ...string) (data []byte, found string, err error) {
	for _, name := range names {
		data, readErr := readFile(name)
		if readErr != nil && !utf8.ValidString(name) {
			name = text.Name([]byte(name))
			data, readErr = readFile(name)
		}
		if readErr == nil {
			return data, name, nil
		}
		if err == nil {
			err = readErr
		}
	}
	return nil, "", err
}

// material returns the same for the same name, and nil for none.
func (l *library) material(name string) *scene.Material {
	name = text.Name([]byte(name))
	m, found := l.materials[name]
	if found {
		return m
	}
	d := l.definitions[name]
	if d == nil {
		// Blender writes these two for faces without a material.
		if d = newDefinition(""); name != "None" && name != "(null)" {
			l.undefined = append(l.undefined, name)
		}
	}
	m = l.build(d)
	m.Name, l.materials[name] = name, m
	return m
}

// image looks beside the MTL file first. A path often leads to where the texture
// was on its author's computer, so the bare name is tried too.
func (l *library) image(folder, name string) *scene.Image {
	first := name
	if !path.IsAbs(name) {
		first = path.Join(folder, name)
	}
	if readFile := l.readFile; l.images[first] == nil {
		l.images[first] = picture.Lazy(text.Name([]byte(name)), func() ([]byte, error) {
			data, _, err := readFirst(readFile, first, name, path.Join(folder, path.Base(name)))
			return data, err
		})
	}
	return l.images[first]
}

func (l *library) warnings() []string {
	if len(l.undefined) == 0 || l.incomplete {
		return l.complaints
	}
	return append(l.complaints, fmt.Sprintf("used white for %s that no library defines, starting with %s",
		assemble.Count(len(l.undefined), "material"), text.Quote([]byte(l.undefined[0]))))
}
