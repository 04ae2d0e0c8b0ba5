package engine

import (
	"maps"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ChannelNames returns the names of the channels that need no values from the user.
func ChannelNames() (names []string) {
	for _, c := range channel.BuiltIn {
		names = append(names, c.Name)
	}
	return names
}

// PictureChannels returns the channels that make the lit views of posed look their best,
// and no others: albedo if it has colours, and light if there are lights or else emissive
// if something glows. It counts options.Lights too, and leaves out what options.Method
// cannot give.
func PictureChannels(posed scene.Pose, options Options) volume.Layout {
	var hasColours, glows bool
	for _, in := range posed.Instances {
		if in.Mesh == nil {
			continue
		}
		if !channel.IsWhite(in.Mesh) {
			hasColours = true
		}
		if m := in.Mesh.Material; m != nil && m.Emissive != [3]float32{} {
			glows = true
		}
	}
	var layout volume.Layout
	if hasColours {
		layout = append(layout, volume.Channel{Name: volume.Albedo})
	}
	switch {
	case options.Method.slices():
	case len(posed.Lights)+len(options.Lights) > 0:
		layout = append(layout, volume.Channel{Name: volume.Light, Type: volume.Float16})
	case glows:
		layout = append(layout, volume.Channel{Name: volume.Emissive, Type: volume.Float16})
	}
	return layout
}

func isBuiltIn(c volume.Channel) bool {
	_, _, found := channel.BuiltIn.Find(c.Name)
	return found
}

// completeLayout fills in what asked leaves to defaults. A channel of the user's gets as
// many components as the instances have values for.
func completeLayout(asked volume.Layout, instances []scene.Instance) (volume.Layout, error) {
	components := countComponents(instances)
	layout := slices.Clone(asked)
	for i, c := range layout {
		if isBuiltIn(c) || c.Components != 0 {
			continue
		}
		if components[c.Name] == 0 {
			known := append(ChannelNames(), slices.Sorted(maps.Keys(components))...)
			return nil, invalid("unknown channel %q: use %s", c.Name, strings.Join(known, ", "))
		}
		layout[i].Components = components[c.Name]
	}
	layout, err := channel.CompleteLayout(layout)
	if err != nil {
		return nil, invalid("%v", err)
	}
	return layout, nil
}

// countComponents returns, for each name, the most values that an instance or a vertex has.
func countComponents(instances []scene.Instance) map[string]int {
	components := map[string]int{}
	for _, in := range instances {
		for name, values := range in.Values {
			components[name] = max(components[name], len(values))
		}
		vertices := max(len(in.Mesh.Positions), 1)
		for name, values := range in.Mesh.Values {
			components[name] = max(components[name], len(values)/vertices)
		}
	}
	return components
}
