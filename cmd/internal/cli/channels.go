package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// setChannels parses a value of --channels, which adds to the earlier ones.
func (j *JobFlags) setChannels(text string) error {
	j.ChoseChannels = true
	if strings.EqualFold(text, "none") {
		j.Options.Channels = nil
		return nil
	}
	channels, err := List(AnyCount, parseChannel)(text)
	if err != nil {
		return err
	}
	j.Options.Channels = append(j.Options.Channels, channels...)
	return nil
}

// parseChannel reads a name, and then any of :16, :32, :average, :max and :add.
func parseChannel(text string) (volume.Channel, error) {
	words := strings.Split(strings.ToLower(text), ":")
	c := volume.Channel{Name: channelName(words[0])}
	for _, word := range words[1:] {
		switch word {
		case "16":
			c.Type = volume.Float16
		case "32":
			c.Type = volume.Float32
		case string(volume.Average), string(volume.Max), string(volume.Add):
			c.Blend = volume.Blend(word)
		default:
			return c, fmt.Errorf("%q follows a channel's name: use 16, 32, average, max or add", word)
		}
	}
	return c, nil
}

// channelName lets the user write a dash for each underscore in a channel's name.
func channelName(word string) string { return strings.ReplaceAll(word, "-", "_") }

// UseDefaultChannels asks for the channels that outputs want, unless the flags chose some.
func (j *JobFlags) UseDefaultChannels(outputs ...string) {
	if !j.ChoseChannels {
		j.Options.Channels = format.DefaultChannels(outputs...)
	}
}

// ChannelsFor returns the channels for a picture of sc in view: those that the flags
// name, and the one that view shows. With neither, it returns those that make sc look its best.
func (j *JobFlags) ChannelsFor(sc *scene.Scene, view engine.View) (volume.Layout, error) {
	posed, err := sc.Pose(nil, 0)
	if err != nil {
		return nil, err
	}
	shown := view.Channel()
	if shown == "" && !j.ChoseChannels {
		return engine.PictureChannels(posed, j.Options), nil
	}
	layout := slices.Clone(j.Options.Channels)
	_, _, isChosen := layout.Find(shown)
	if shown == "" || isChosen {
		return layout, nil
	}
	hasValues := func(in scene.Instance) bool { return len(in.Values[shown]) > 0 || len(in.Mesh.Values[shown]) > 0 }
	if !slices.Contains(engine.Views(), view) && !slices.ContainsFunc(posed.Instances, hasValues) {
		return nil, Usage(fmt.Errorf("unknown view %q: use %s", view, viewChoices()))
	}
	return append(layout, volume.Channel{Name: shown}), nil
}
