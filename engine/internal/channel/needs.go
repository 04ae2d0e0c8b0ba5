package channel

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Needs is what some instances ask of a library. The zero Needs asks for nothing.
type Needs struct {
	ranges     map[string]valueRange // by float channel, unless all its values are 0
	blends     bool
	footprints footprints
}

// NeedsOf returns the needs of some instances, or an error if their values cannot be used.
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

func (n *Needs) add(l *Library, p *pose.Placed) error {
	material := materialOf(p.Mesh)
	if material.AlphaMode == scene.AlphaBlend {
		n.blends = true
	}
	n.footprints.addTexture(l.baseTexture(p.Mesh), material, p)
	n.footprints.addTexture(l.emissiveTexture(p.Mesh), nil, p)
	if l.Has(volume.Emissive) {
		values := rangeOf(material.Emissive[:])
		if !values.isUsable() {
			return fmt.Errorf("material %q has an emission that is not finite", material.Name)
		}
		values.typical = values.largest // a weak component beside it does not show
		widen(n.ranges, volume.Emissive, values)
	}
	for _, c := range l.user {
		if err := n.addValues(p, c); err != nil {
			return err
		}
	}
	return nil
}

func (n *Needs) addValues(p *pose.Placed, c volume.Channel) error {
	type rangeKey string
	components := len(p.Mesh.Values[c.Name]) / len(p.Mesh.Positions)
	values := pose.Memoize(p.Prepared, rangeKey(c.Name), func() valueRange { return rangeOf(p.Mesh.Values[c.Name]) })
	if components == 0 {
		components = len(p.Values[c.Name])
		values = rangeOf(p.Values[c.Name])
	}
	if components != 0 && components != c.Components {
		return fmt.Errorf("mesh %q has %d components for channel %s, which takes %d", p.Mesh.Name, components, c.Name, c.Components)
	}
	if !values.isUsable() {
		return fmt.Errorf("mesh %q has a value for channel %s that is not finite, or beyond 1e38", p.Mesh.Name, c.Name)
	}
	if c.Blend != volume.Max { // a maximum is not summed
		widen(n.ranges, c.Name, values)
	}
	return nil
}

// Serve makes the library meet the needs of all instances: those of a tree's base, and
// those of its overlay. Their values are then those of a fresh library, unless all the
// textures that this one has seen exceed the atlas. If it fails, the library is as it was.
//
// It reports whether the base's rows, if they were computed before, are out of date.
func (l *Library) Update(ctx context.Context, base, overlay Needs) (baseIsStale bool, err error) {
	ranges := map[string]valueRange{}
	var all footprints
	for _, needs := range []Needs{base, overlay} {
		for channel, values := range needs.ranges {
			widen(ranges, channel, values)
		}
		for _, key := range needs.footprints.order {
			all.add(key, needs.footprints.least[key])
		}
	}

	changed, err := l.atlas.update(ctx, all)
	if err != nil {
		return false, err
	}
	for _, key := range changed {
		if _, inBase := base.footprints.least[key]; inBase {
			baseIsStale = true
		}
	}
	for channel := range base.ranges {
		if ranges[channel].scale() != l.Scale(channel) {
			baseIsStale = true
		}
	}
	l.ranges = ranges
	l.blends = base.blends || overlay.blends
	return baseIsStale, nil
}
