package channel

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostUserBytes is what the user's channels may take in a voxel: the 1,024 bits of
// Gaitatzes, Mavridis and Papaioannou's Volume Buffer.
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

func isBuiltIn(name string) bool {
	_, _, found := BuiltIn.Find(name)
	return found
}

// CompleteLayout returns a copy of asked in which every channel has its type, components and
// blend. It returns an error if the device cannot compute that layout.
func CompleteLayout(asked volume.Layout) (volume.Layout, error) {
	layout := slices.Clone(asked)
	userBytes := 0
	for i := range layout {
		c, err := completeChannel(layout[i])
		if err != nil {
			return nil, err
		}
		layout[i] = c
		if !isBuiltIn(c.Name) {
			userBytes += c.Components * c.Type.Bytes()
		}
	}
	if userBytes > mostUserBytes {
		return nil, fmt.Errorf(
			"your own channels take %d bits a voxel, and the limit is %d: drop some, or make them 16 bits",
			8*userBytes, 8*mostUserBytes)
	}
	return layout, layout.Validate()
}

// completeChannel fills in the fields that asked leaves at zero, and checks the others.
func completeChannel(asked volume.Channel) (volume.Channel, error) {
	c, _, builtIn := BuiltIn.Find(asked.Name)
	if !builtIn {
		c = volume.Channel{
			Name:       asked.Name,
			Type:       volume.Float32,
			Components: cmp.Or(asked.Components, 1),
			Blend:      cmp.Or(asked.Blend, volume.Average),
		}
	}
	if c.Type == volume.Float32 && asked.Type == volume.Float16 {
		c.Type = volume.Float16
	}

	sameType := cmp.Or(asked.Type, c.Type) == c.Type
	sameComponents := cmp.Or(asked.Components, c.Components) == c.Components
	sameBlend := cmp.Or(asked.Blend, c.Blend) == c.Blend
	if !sameType || !sameComponents || !sameBlend {
		return volume.Channel{}, fmt.Errorf(
			"channel %s is %d of %s, blended by %s: "+
				"only floats can be made 16 bits, and only your own channels blended otherwise",
			asked.Name, c.Components, c.Type, c.Blend)
	}
	return c, nil
}
