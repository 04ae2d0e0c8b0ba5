package obj

import (
	"fmt"
	"path"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/picture"
	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	maxLibraries  = 256 // that a file may name
	maxComplaints = 10  // warnings about libraries
)

// library holds the materials of a model's MTL files.
type library struct {
	files       sidefile.Reader
	definitions map[string]*definition
	materials   map[string]*scene.Material
	images      map[string]*picture.File
	masked      map[[2]*scene.Image]*scene.Image // by the image of the colours and the image of the mask

	complaints []string
	incomplete bool     // a file could not be read
	undefined  []string // materials that are in use, but that no library defines
}

// readLibraries reads the MTL files that the arguments of "mtllib" statements name, each once.
func readLibraries(arguments []string, files sidefile.Reader) *library {
	l := &library{
		files:       files,
		definitions: map[string]*definition{},
		materials:   map[string]*scene.Material{"": nil},
		images:      map[string]*picture.File{},
		masked:      map[[2]*scene.Image]*scene.Image{},
	}
	done := map[string]bool{}
	for _, argument := range arguments {
		for _, name := range libraryNames(argument) {
			if name == "" || done[name] {
				continue
			}
			if len(done) == maxLibraries {
				warning := fmt.Sprintf("ignored the material libraries after the first %d: join them", maxLibraries)
				l.complaints = append(l.complaints, warning)
				return l
			}
			done[name] = true
			l.read(name)
		}
	}
	return l
}

// libraryNames splits the argument of "mtllib" into file names. A name may have
// spaces, so it ends only at ".mtl" or at the end of the argument.
func libraryNames(argument string) []string {
	var names []string
	start := 0
	for s := text.NewScanner([]byte(argument), 0); s.SkipSpace(); {
		field := sidefile.Name(string(s.Field()))
		if strings.EqualFold(path.Ext(field), ".mtl") || s.Len() == 0 {
			names = append(names, sidefile.Name(argument[start:s.Offset()]))
			start = s.Offset()
		}
	}
	return names
}

// read adds the definitions of the MTL file called name, and complains of what it cannot use.
func (l *library) read(name string) {
	data, found, err := sidefile.ReadFirst(l.files.Read, name, path.Base(name))
	if err != nil {
		l.noteUnreadable(err)
		return
	}
	data, err = text.Decode(data)
	if err != nil {
		l.noteUnreadable(err)
		return
	}
	bad, first := parseMTL(data, path.Dir(found), l.definitions)
	if bad > 0 {
		l.complain(fmt.Sprintf("ignored %s of %s, starting with %v",
			assemble.Count(bad, "statement"), text.Quote([]byte(name)), first))
	}
}

func (l *library) noteUnreadable(cause error) {
	l.incomplete = true
	l.complain(fmt.Sprintf("ignored a material library, so its materials are white: %v", cause))
}

func (l *library) complain(warning string) {
	if len(l.complaints) < maxComplaints {
		l.complaints = append(l.complaints, warning)
	}
}

// material returns the material called name, which it builds once. It returns nil
// for the empty name.
func (l *library) material(name string) *scene.Material {
	name = text.Name([]byte(name))
	m, found := l.materials[name]
	if found {
		return m
	}
	d := l.definitions[name]
	if d == nil {
		d = newDefinition("")
		// Blender writes these two for faces without a material.
		if name != "None" && name != "(null)" {
			l.undefined = append(l.undefined, name)
		}
	}
	if d.lostEmissiveMap {
		l.complain(fmt.Sprintf("material %s gives off no light: its map_Ke cannot be read", text.Quote([]byte(name))))
	}
	m = l.build(d)
	m.Name = name
	l.materials[name] = m
	return m
}

// image returns the image called name in an MTL file that lies in folder. It looks
// beside that file first. A path often leads to where the texture was on its
// author's computer, so the bare name is tried too.
func (l *library) image(folder, name string) *picture.File {
	first := name
	if !path.IsAbs(name) {
		first = path.Join(folder, name)
	}
	if l.images[first] == nil {
		l.images[first] = picture.NewFile(name, l.files, first, name, path.Join(folder, path.Base(name)))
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
