package main

import (
	"fmt"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// volumeInfo is the result of info on a volume, of convert and of merge.
type volumeInfo struct {
	Kind     string      `json:"kind"`
	Grid     gridJSON    `json:"grid"`
	Voxels   int64       `json:"voxels"`
	Channels channelList `json:"channels"`
	Frames   int         `json:"frames"`
	Shard    *shardJSON  `json:"shard,omitempty"`
	Outputs  []string    `json:"outputs,omitempty"`
	Warnings []string    `json:"warnings"`
}

type shardJSON struct {
	Index int    `json:"index"`
	Count int    `json:"count"`
	Job   string `json:"job"`
}

func describeVolume(s volume.Source) volumeInfo {
	return volumeInfo{
		Kind:     "volume",
		Grid:     gridOf(s.Grid()),
		Voxels:   s.Count(),
		Channels: channelsOf(s.Layout()),
		Frames:   1,
		Warnings: []string{},
	}
}

func describeFile(file *format.VolumeFile) volumeInfo {
	info := describeVolume(file)
	if shard := shardJSON(file.Shard()); shard.Count > 0 {
		info.Shard = &shard
	}
	info.Frames = file.Frames()
	return info
}

func (v volumeInfo) table() cli.Table {
	t := cli.Table{{"kind", v.Kind}, {"grid", v.Grid.String()}, {"voxels", cli.Count(v.Voxels)}}
	v.Channels.addTo(&t)
	if v.Frames > 1 {
		t.Add("frames", fmt.Sprintf("%d; the voxels are those of the first", v.Frames))
	}
	if v.Shard != nil {
		t.Add("shard", fmt.Sprintf("%d/%d of job %s", v.Shard.Index, v.Shard.Count, v.Shard.Job))
	}
	addOutputs(&t, v.Outputs)
	return t
}
