package channel

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/texture"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Needs is what some instances ask of a library. The zero Needs asks for nothing.
type Needs struct {
	ranges      map[string]valueRange // by float channel, unless all its values are 0
	alphaBlends bool                  // some material is partly transparent
	textures    []texture.Use
}

// NeedsOf returns the needs of the instances in placed, or an error if their values cannot be used.
func (l *Library) NeedsOf(placed []pose.Placed) (Needs, error) {
	if !l.ReadsMaterials() {
		return Needs{}, nil
	}
	needs := Needs{ranges: map[string]valueRange{}}
	for i := range placed {
		if err := needs.add(l, &placed[i]); err != nil {
			return Needs{}, err
		}
	}
	return needs, nil
}

func (n *Needs) add(l *Library, instance *pose.Placed) error {
	material := materialOf(instance.Mesh)
	if material.AlphaMode == scene.AlphaBlend {
		n.alphaBlends = true
	}
	if t := l.baseTexture(instance.Mesh); t != nil {
		n.textures = append(n.textures, texture.UseOf(instance, t, l.baseReduction(instance.Mesh)))
	}
	if t := l.emissiveTexture(instance.Mesh); t != nil {
		n.textures = append(n.textures, texture.UseOf(instance, t, texture.Reduction{}))
	}
	if l.Has(volume.Emissive) {
		if err := n.addEmission(material); err != nil {
			return err
		}
	}
	for _, c := range l.user {
		if err := n.addValues(instance, c); err != nil {
			return err
		}
	}
	return nil
}

func (n *Needs) addEmission(material *scene.Material) error {
	values := rangeOf(material.Emissive[:])
	if !values.isUsable() {
		return fmt.Errorf("material %q has an emission that is not finite", material.Name)
	}
	// A weak component does not show beside the strongest, so its precision deserves no warning.
	values.typical = values.largest
	widen(n.ranges, volume.Emissive, values)
	return nil
}

// addValues adds what an instance gives to c, a channel of the user's: the values of its mesh's
// vertices, or else its own.
func (n *Needs) addValues(instance *pose.Placed, c volume.Channel) error {
	type rangeKey string
	mesh := instance.Mesh
	components := len(mesh.Values[c.Name]) / len(mesh.Positions)
	values := pose.Memoize(instance.Prepared, rangeKey(c.Name), func() valueRange {
		return rangeOf(mesh.Values[c.Name])
	})
	if components == 0 {
		components = len(instance.Values[c.Name])
		values = rangeOf(instance.Values[c.Name])
	}

	if components != 0 && components != c.Components {
		return fmt.Errorf("mesh %q has %d components for channel %s, which takes %d",
			mesh.Name, components, c.Name, c.Components)
	}
	if !values.isUsable() {
		return fmt.Errorf("mesh %q has a value for channel %s that is not finite, or beyond 1e38", mesh.Name, c.Name)
	}
	if c.Blend != volume.Max { // a maximum is not summed, so it needs no scale
		widen(n.ranges, c.Name, values)
	}
	return nil
}

// Update makes the library meet all, the needs of all instances in a tree. Their voxels then get
// the same values as from a fresh library, unless all the textures that this one has seen exceed
// the atlas. If Update fails, the library is as it was.
//
// kept are the needs of those instances whose rows are to stay. keptAreStale says that the rows
// are now out of date.
func (l *Library) Update(ctx context.Context, kept, all Needs) (keptAreStale bool, err error) {
	changed, err := l.atlas.Update(ctx, all.textures)
	if err != nil {
		return false, err
	}
	for _, use := range kept.textures {
		if changed[use.Key] {
			keptAreStale = true
		}
	}
	for channel := range kept.ranges {
		if all.ranges[channel].scale() != l.Scale(channel) {
			keptAreStale = true
		}
	}
	l.ranges = all.ranges
	l.alphaBlends = all.alphaBlends
	return keptAreStale, nil
}
