// Package channel gives each voxel of a tree a row of values: the Volume Buffer of
// Gaitatzes, Mavridis and Papaioannou, "Two Simple Single-pass GPU methods for
// Multi-channel Surface Voxelization of Dynamic Scenes", stored sparsely.
package channel

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostUserBytes is the paper's 1,024 bits.
const mostUserBytes = 128

// BuiltIn are the channels that need no values from the user.
var BuiltIn = volume.Layout{
	{Name: volume.Albedo, Type: volume.SRGB8, Components: 4, Blend: volume.Average},
	{Name: volume.Normal, Type: volume.Float32, Components: 3, Blend: volume.Average},
	{Name: volume.Emissive, Type: volume.Float32, Components: 3, Blend: volume.Average},
	{Name: volume.Coverage, Type: volume.Float32, Components: 1, Blend: volume.Add},
	{Name: volume.Material, Type: volume.Uint32, Components: 1, Blend: volume.Max},
	{Name: volume.Object, Type: volume.Uint32, Components: 1, Blend: volume.Max},
	{Name: volume.Light, Type: volume.Float32, Components: 3, Blend: volume.Average},
	{Name: volume.SH, Type: volume.Float32, Components: 4, Blend: volume.Average},
	{Name: volume.SHRGB, Type: volume.Float32, Components: 12, Blend: volume.Average},
}

// Complete fills in what a layout leaves to defaults, and checks it.
func CompleteLayout(asked volume.Layout) (volume.Layout, error) {
	layout, userBytes := slices.Clone(asked), 0
	for i, c := range layout {
		usual, _, builtIn := BuiltIn.Find(c.Name)
		if !builtIn {
			usual = volume.Channel{Name: c.Name, Type: volume.Float32, Components: cmp.Or(c.Components, 1), Blend: cmp.Or(c.Blend, volume.Average)}
		}
		if usual.Type == volume.Float32 && c.Type == volume.Float16 {
			usual.Type = c.Type
		}
		if cmp.Or(c.Type, usual.Type) != usual.Type || cmp.Or(c.Components, usual.Components) != usual.Components || cmp.Or(c.Blend, usual.Blend) != usual.Blend {
			return nil, fmt.Errorf("channel %s is %d of %s, blended by %s: only floats can be made 16 bits, and only your own channels blended otherwise", c.Name, usual.Components, usual.Type, usual.Blend)
		}
		if layout[i] = usual; !builtIn {
			userBytes += usual.Components * usual.Type.Bytes()
		}
	}
	if userBytes > mostUserBytes {
		return nil, fmt.Errorf("your own channels take %d bits a voxel, and the limit is %d: drop some, or make them 16 bits", 8*userBytes, 8*mostUserBytes)
	}
	return layout, layout.Validate()
}

// Plan is where a layout's values and their sums are on the device.
type Plan struct {
	Layout volume.Layout

	// Stored is Layout, and then the channels that lighting needs.
	Stored volume.Layout

	user volume.Layout
	args spirv.ChannelArgs
	mode int
}

// NewPlan takes a complete layout.
func NewPlan(layout volume.Layout) Plan {
	p := Plan{Layout: layout, Stored: slices.Clone(layout)}
	for _, need := range []struct {
		name   string
		needed bool
	}{{volume.Normal, p.Lit()}, {volume.Albedo, p.Has(volume.Light)}, {volume.Emissive, p.Has(volume.Light)}} {
		if c, _, _ := BuiltIn.Find(need.name); need.needed && !p.Has(need.name) {
			p.Stored = append(p.Stored, c)
		}
	}
	for _, c := range layout {
		if _, _, builtIn := BuiltIn.Find(c.Name); !builtIn {
			p.user = append(p.user, c)
			p.args.Components += uint32(c.Components)
		}
	}
	a := &p.args
	a.RowWords, a.Albedo, a.Normal, a.Emissive = uint32(p.Stored.RowBytes()/4), p.place(volume.Albedo), p.place(volume.Normal), p.place(volume.Emissive)
	a.Coverage, a.Material, a.Object = p.place(volume.Coverage), p.place(volume.Material), p.place(volume.Object)
	a.Light, a.Sh, a.ShRGB = p.place(volume.Light), p.place(volume.SH), p.place(volume.SHRGB)

	others := len(p.user) > 0 || p.Has(volume.Coverage) || p.Has(volume.Material) || p.Has(volume.Object)
	p.addSums(true, int(pass.Bit(p.Has(volume.Albedo)))*spirv.WithAlbedo, 4)
	p.addSums(p.Has(volume.Normal), spirv.WithNormal, 4)
	a.AreaSums = p.addSums(p.Has(volume.Emissive) || others, 0, 2)
	a.EmissiveSums = p.addSums(p.Has(volume.Emissive), spirv.WithEmissive, 6)
	a.OtherSums = p.addSums(others, spirv.WithOthers, 2+2*a.Components)
	return p
}

func (p *Plan) addSums(wanted bool, mode int, words uint32) (first uint32) {
	if !wanted {
		return 0
	}
	p.mode, p.args.SumWords = p.mode|mode, p.args.SumWords+words
	return p.args.SumWords - words
}

// Has reports whether the device stores a channel.
func (p *Plan) Has(name string) bool { return p.place(name) != spirv.Absent }

// Lit reports whether a channel needs the lights.
func (p *Plan) Lit() bool { return p.Has(volume.Light) || p.Has(volume.SH) || p.Has(volume.SHRGB) }

// BytesAVoxel returns about how much memory a voxel takes while it is computed.
func (p *Plan) BytesAVoxel() int {
	if len(p.Layout) == 0 {
		return 0
	}
	if p.Lit() {
		return 4*int(p.args.RowWords) + placeBytes + 4
	}
	return 4 * int(p.args.RowWords)
}

func (p *Plan) place(name string) uint32 {
	c, offset, found := p.Stored.Find(name)
	switch {
	case !found:
		return spirv.Absent
	case c.Type == volume.Float16:
		return uint32(offset/4) | spirv.InHalves
	}
	return uint32(offset / 4)
}

// terms describes each component of some of the stored channels.
func (l *Library) terms(channels volume.Layout) (terms []spirv.Term) {
	types := map[volume.Type]int{volume.SRGB8: spirv.TypeSrgb, volume.Uint32: spirv.TypeUint}
	blends := map[volume.Blend]int{volume.Max: spirv.BlendMax, volume.Add: spirv.BlendAdd}
	for _, c := range channels {
		for component := range c.Components {
			terms = append(terms, spirv.Term{Channel: l.place(c.Name), Kind: uint32(component | types[c.Type]<<8 | blends[c.Blend]<<16), Scale: l.Scale(c.Name)})
		}
	}
	return terms
}
