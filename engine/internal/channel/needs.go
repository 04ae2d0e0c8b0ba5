package channel

import (
	"context"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// A value of a float channel must be below largestValue. One below smallestValue counts as 0.
const (
	largestValue  = 1e38
	smallestValue = 1e-30
)

// Needs is what some instances ask of a library. The zero Needs asks for nothing.
type Needs struct {
	scales     map[string]float32 // by channel: the least power of 2 that no value exceeds
	blends     bool
	footprints footprints
}

// NeedsOf returns the needs of some instances, or an error if their values cannot be used.
func (l *Library) NeedsOf(placed []pose.Placed) (Needs, error) {
	if l.Idle() {
		return Needs{}, nil
	}
	needs := Needs{scales: map[string]float32{}}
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
		brightest := largest(material.Emissive[:])
		if !(brightest < largestValue) {
			return fmt.Errorf("material %q has an emission that is not finite", material.Name)
		}
		n.cover(volume.Emissive, brightest)
	}
	for _, c := range l.user {
		if err := n.addValues(p, c); err != nil {
			return err
		}
	}
	return nil
}

func (n *Needs) addValues(p *pose.Placed, c volume.Channel) error {
	type largestOf string
	values := p.Mesh.Values[c.Name]
	components := len(values) / len(p.Mesh.Positions)
	most := pose.Note(p.Prepared, largestOf(c.Name), func() float64 { return largest(values) })
	if components == 0 {
		components = len(p.Values[c.Name])
		most = largest(p.Values[c.Name])
	}
	if components != 0 && components != c.Components {
		return fmt.Errorf("mesh %q has %d components for channel %s, which takes %d", p.Mesh.Name, components, c.Name, c.Components)
	}
	if !(most < largestValue) {
		return fmt.Errorf("mesh %q has a value for channel %s that is not finite, or beyond 1e38", p.Mesh.Name, c.Name)
	}
	n.cover(c.Name, most)
	return nil
}

func largest(values []float32) (most float64) {
	for _, value := range values {
		most = max(most, math.Abs(float64(value)))
	}
	return most
}

// cover widens a channel's scale to hold a value.
func (n *Needs) cover(channel string, value float64) {
	if value > smallestValue {
		_, exponent := math.Frexp(value)
		n.scales[channel] = max(n.scales[channel], float32(math.Ldexp(1, exponent)))
	}
}

// Serve makes the library meet the needs of all instances: those of a tree's base, and
// those of its overlay. What earlier instances needed no longer counts, so that their
// values are those of a fresh build. If it fails, the library is as it was.
//
// It reports whether the base's rows, if they were computed before, are out of date.
func (l *Library) Serve(ctx context.Context, base, overlay Needs) (baseIsStale bool, err error) {
	scales := map[string]float32{}
	var all footprints
	for _, needs := range []Needs{base, overlay} {
		for channel, scale := range needs.scales {
			scales[channel] = max(scales[channel], scale)
		}
		for _, key := range needs.footprints.order {
			all.add(key, needs.footprints.least[key])
		}
	}

	versionBefore := l.version
	switched, err := l.atlas.update(ctx, all)
	if err != nil {
		return false, err
	}
	baseIsStale = l.version != versionBefore
	for _, key := range switched {
		if _, inBase := base.footprints.least[key]; inBase {
			baseIsStale = true
		}
	}
	for channel := range base.scales {
		if scales[channel] != l.scales[channel] {
			baseIsStale = true
		}
	}
	l.scales = scales
	l.blends = base.blends || overlay.blends
	return baseIsStale, nil
}
