package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/vk"
)

type deviceJSON struct {
	Index           int     `json:"index"`
	Name            string  `json:"name"`
	Kind            vk.Kind `json:"kind"`
	Vulkan          string  `json:"vulkan"`
	MemoryBytes     int64   `json:"memory_bytes"`
	Raster          bool    `json:"raster"`
	GeometryShaders bool    `json:"geometry_shaders"`
	Unusable        string  `json:"unusable,omitempty"`
}

type deviceList struct {
	Devices []deviceJSON `json:"devices"`
}

func newDevices() *cobra.Command {
	return &cobra.Command{
		Use:     "devices",
		Short:   "List the Vulkan devices",
		Example: "  voxkiln devices --json",
		Args:    cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			infos, err := vk.Devices()
			if err != nil {
				return err
			}
			var list deviceList
			for _, d := range infos {
				list.Devices = append(list.Devices, deviceJSON{d.Index, d.Name, d.Kind, d.Version, d.MemoryBytes, d.Features.FragmentStores, d.Features.GeometryShaders, d.Unusable})
			}
			return show(c, list)
		},
	}
}

func (l deviceList) table() cli.Table {
	t := cli.Table{{"index", "name", "kind", "Vulkan", "memory", "notes"}}
	for _, d := range l.Devices {
		var lacks string
		if !d.Raster {
			lacks = "compute only"
		} else if !d.GeometryShaders {
			lacks = "no geometry shaders"
		}
		t.Add(fmt.Sprint(d.Index), d.Name, string(d.Kind), d.Vulkan, cli.Bytes(d.MemoryBytes), cmp.Or(d.Unusable, lacks))
	}
	return t
}
