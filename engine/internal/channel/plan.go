package channel

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The words that each kind of channel takes in a voxel's sums. layout.glsl describes them.
const (
	wideSumWords     = 2 // of one wide sum; a narrow one is a single word
	albedoSumWords   = 4 // the weight of what is opaque, and red, green and blue
	normalSumWords   = 4
	emissiveSumWords = 3 * wideSumWords
	idSumWords       = 2 // the material and the object
)

// Plan is where a layout's values and their sums are on the device.
type Plan struct {
	Layout volume.Layout

	// Stored is Layout, and then the channels that lighting needs.
	Stored volume.Layout

	// Crisp says that there is an albedo, and that each voxel takes it from one piece and one texel.
	Crisp bool

	user volume.Layout     // the channels of Layout that are not built in
	push spirv.ChannelArgs // with only the fields that follow from the layout
	mode int               // the channels that are blended, as a variant of the shaders
}

// NewPlan returns the plan for layout, which must come from [CompleteLayout].
func NewPlan(layout volume.Layout, crisp bool) Plan {
	p := Plan{Layout: layout, Stored: slices.Clone(layout)}
	if p.Lit() {
		p.alsoStore(volume.Normal)
	}
	if p.Has(volume.Light) {
		p.alsoStore(volume.Albedo)
		p.alsoStore(volume.Emissive)
	}
	p.Crisp = crisp && p.Has(volume.Albedo)
	for _, c := range layout {
		if !isBuiltIn(c.Name) {
			p.user = append(p.user, c)
			p.push.Components += uint32(c.Components)
		}
	}
	p.planRow()
	p.planSums()
	return p
}

// alsoStore adds a built-in channel to Stored, unless it is there.
func (p *Plan) alsoStore(name string) {
	if p.Has(name) {
		return
	}
	c, _, _ := BuiltIn.Find(name)
	p.Stored = append(p.Stored, c)
}

// planRow tells the shaders where each built-in channel lies in a row.
func (p *Plan) planRow() {
	p.push.RowWords = uint32(p.Stored.RowBytes() / wordBytes)
	p.push.Albedo = p.locate(volume.Albedo)
	p.push.Normal = p.locate(volume.Normal)
	p.push.Emissive = p.locate(volume.Emissive)
	p.push.Coverage = p.locate(volume.Coverage)
	p.push.Material = p.locate(volume.Material)
	p.push.Object = p.locate(volume.Object)
	p.push.Light = p.locate(volume.Light)
	p.push.Sh = p.locate(volume.SH)
	p.push.ShRGB = p.locate(volume.SHRGB)
}

// planSums tells the shaders which sums a voxel has, and where.
func (p *Plan) planSums() {
	p.addSums(albedoSumWords) // even without an albedo, since they start with the weight
	if p.Has(volume.Albedo) && !p.Crisp {
		p.mode |= spirv.WithAlbedo
	}
	if p.Has(volume.Normal) {
		p.mode |= spirv.WithNormal
		p.addSums(normalSumWords)
	}

	hasOthers := len(p.user) > 0 || p.Has(volume.Coverage) || p.Has(volume.Material) || p.Has(volume.Object)
	if p.Has(volume.Emissive) || hasOthers {
		p.push.AreaSums = p.addSums(wideSumWords)
	}
	if p.Has(volume.Emissive) {
		p.mode |= spirv.WithEmissive
		p.push.EmissiveSums = p.addSums(emissiveSumWords)
	}
	if hasOthers {
		p.mode |= spirv.WithOthers
		p.push.OtherSums = p.addSums(idSumWords + wideSumWords*p.push.Components)
	}
}

// addSums appends words to a voxel's sums, and returns the index of the first.
func (p *Plan) addSums(words uint32) (first uint32) {
	first = p.push.SumWords
	p.push.SumWords += words
	return first
}

// Has reports whether the device stores the channel called name.
func (p *Plan) Has(name string) bool { return p.locate(name) != spirv.Absent }

// Lit reports whether a channel needs the lights.
func (p *Plan) Lit() bool { return p.Has(volume.Light) || p.Has(volume.SH) || p.Has(volume.SHRGB) }

// BytesPerVoxel returns about how much memory a voxel takes while it is computed.
func (p *Plan) BytesPerVoxel() int {
	if len(p.Layout) == 0 {
		return 0
	}
	bytes := wordBytes*int(p.push.RowWords) + wordBytes // the word is its entry in the rows of shared voxels
	if p.Crisp {
		bytes += placeBytes
	}
	if p.Lit() {
		bytes += placeBytes + wordBytes // the word holds the shadows of up to 32 lights
	}
	return bytes
}

// locate returns where shaders find a channel in a row: its first word, and whether its floats
// are halves. For a channel that is not stored, it returns [spirv.Absent].
func (p *Plan) locate(name string) uint32 {
	c, offset, found := p.Stored.Find(name)
	if !found {
		return spirv.Absent
	}
	location := uint32(offset / wordBytes)
	if c.Type == volume.Float16 {
		location |= spirv.InHalves
	}
	return location
}

// terms describes each component of some stored channels to the shaders.
func (l *Library) terms(channels volume.Layout) []spirv.Term {
	const typeShift, blendShift = 8, 16

	// Floats and averages are 0.
	types := map[volume.Type]int{volume.SRGB8: spirv.TypeSrgb, volume.Uint32: spirv.TypeUint}
	blends := map[volume.Blend]int{volume.Max: spirv.BlendMax, volume.Add: spirv.BlendAdd}

	var terms []spirv.Term
	for _, c := range channels {
		typeAndBlend := (types[c.Type] << typeShift) | (blends[c.Blend] << blendShift)
		for component := range c.Components {
			terms = append(terms, spirv.Term{
				Channel: l.locate(c.Name),
				Kind:    uint32(typeAndBlend | component),
				Scale:   l.Scale(c.Name),
			})
		}
	}
	return terms
}
