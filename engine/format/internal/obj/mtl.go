package obj

import (
	"bytes"
	"errors"
	"math"
	"regexp"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// definition is what an MTL file says of a material.
type definition struct {
	folder                            string // of that file
	byBlender                         bool   // its colours are linear, and maps replace them; otherwise they are sRGB
	diffuse, emissive                 [3]float64
	opacity                           float64
	hasDissolve                       bool
	diffuseMap, emissiveMap, alphaMap *textureMap
	lostEmissiveMap                   bool // map_Ke could not be read
}

type textureMap struct {
	file          string
	scale, offset [3]float64
	clamp         bool
}

func newDefinition(folder string) *definition {
	return &definition{folder: folder, diffuse: [3]float64{1, 1, 1}, opacity: 1}
}

// blenderBanner matches the comments that say that Blender wrote a file. Its own are
// "Blender3D MTL File" up to 2.4, then "Blender MTL File", and "Blender 4.2.0 MTL File" today.
var blenderBanner = regexp.MustCompile(`(?i)^#+\s*(` +
	`blender(3d)?\s+(mtl\b|v?\d)|` +
	`.*\b(created|exported|generated|made|written)\s+(by|from|in|with)\s+blender(3d)?(\s|\.?$))`)

// parseMTL adds the materials in data, a file in folder, to definitions. If two have
// one name, the first counts. It returns the number of bad statements, and what is
// wrong with the first of them.
func parseMTL(data []byte, folder string, definitions map[string]*definition) (bad int, first error) {
	d := newDefinition(folder)
	byBlender := false
	for s := text.NewScanner(data, 0); s.SkipSpace(); s.NextLine() {
		if s.Peek() == '#' {
			comment := bytes.Join(bytes.Fields(s.Rest()), []byte(" ")) // any kind of space
			byBlender = byBlender || blenderBanner.Match(comment)
			continue
		}
		keyword := string(bytes.ToLower(s.Field()))
		if keyword == "newmtl" {
			d = newDefinition(folder)
			d.byBlender = byBlender
			name := text.Name([]byte(argument(&s)))
			if definitions[name] == nil {
				definitions[name] = d
			}
			continue
		}
		if err := d.read(keyword, &s); err != nil {
			bad++
			if first == nil {
				first = text.AtLine(data, s.Offset(), err)
			}
		}
	}
	return bad, first
}

// read applies the statement that starts with keyword. If it fails, it sets no value.
func (d *definition) read(keyword string, s *text.Scanner) error {
	var numbers [3]float64
	switch keyword {
	case "kd":
		return readFactors(s, &d.diffuse)
	case "ke":
		return readFactors(s, &d.emissive)
	case "d":
		ahead := *s
		if text.IsKeyword(ahead.Field(), "-halo") {
			*s = ahead
		}
		if err := readFactors(s, &numbers); err != nil {
			return err
		}
		d.opacity, d.hasDissolve = numbers[0], true
	case "tr":
		if err := readFactors(s, &numbers); err != nil {
			return err
		}
		// Tr is transparency, but some writers mean opacity by it, and so write 1 for every material.
		if !d.hasDissolve && numbers[0] < 1 {
			d.opacity = 1 - numbers[0]
		}
	case "map_kd":
		return readMap(s, &d.diffuseMap)
	case "map_ke":
		err := readMap(s, &d.emissiveMap)
		d.lostEmissiveMap = err != nil && d.emissiveMap == nil
		return err
	case "map_d":
		return readMap(s, &d.alphaMap)
	}
	return nil
}

// readFactors reads three numbers, or one that stands for all.
func readFactors(s *text.Scanner, dst *[3]float64) error {
	var numbers [3]float64
	count, err := readNumbers(s, numbers[:], 1)
	if err != nil {
		return err
	}
	switch count {
	case 1:
		numbers[1] = numbers[0]
		numbers[2] = numbers[0]
	case 2:
		return text.ErrMissing
	}
	for _, value := range numbers {
		if !(value >= 0 && value <= math.MaxFloat32) {
			return errors.New("a number is negative or not finite: correct it, or export the file again")
		}
	}
	*dst = numbers
	return nil
}

// readMap reads options, and then a name that may have spaces.
func readMap(s *text.Scanner, dst **textureMap) error {
	m := &textureMap{scale: [3]float64{1, 1, 1}}
	for {
		before := *s
		var unused [3]float64
		var err error
		switch string(bytes.ToLower(s.Field())) {
		case "-s":
			err = readOption(s, m.scale[:])
		case "-o":
			err = readOption(s, m.offset[:])
		case "-t":
			err = readOption(s, unused[:])
		case "-mm":
			err = readOption(s, unused[:2])
		case "-clamp":
			m.clamp = text.IsKeyword(s.Field(), "on")
		case "-blendu", "-blendv", "-bm", "-boost", "-cc", "-colorspace", "-imfchan", "-texres", "-type":
			s.Field()
		default:
			// Some exporters write the statement even if there is no map.
			m.file = sidefile.Name(argument(&before))
			if m.file != "" && m.file != "." {
				*dst = m
			}
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// readOption reads one number or more, as long as a name still follows.
func readOption(s *text.Scanner, dst []float64) error {
	for i := range dst {
		ahead := *s
		value, err := ahead.Float()
		if i == 0 && err != nil {
			return err
		}
		if i > 0 && (err != nil || !hasField(&ahead)) {
			break
		}
		if !(math.Abs(value) <= math.MaxFloat32) {
			return errors.New("an option's number is not finite: correct it, or export the file again")
		}
		dst[i] = value
		*s = ahead
	}
	return nil
}
