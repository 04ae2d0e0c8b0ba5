package main

import (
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
	Driver          string  `json:"driver"`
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
		RunE:    listDevices,
	}
}

func listDevices(c *cobra.Command, _ []string) error {
	devices, err := vk.Devices()
	if err != nil {
		return err
	}
	var list deviceList
	for _, d := range devices {
		list.Devices = append(list.Devices, deviceJSON{
			Index:           d.Index,
			Name:            d.Name,
			Kind:            d.Kind,
			Vulkan:          d.Version,
			Driver:          d.Driver,
			MemoryBytes:     d.MemoryBytes,
			Raster:          d.Features.FragmentStores,
			GeometryShaders: d.Features.GeometryShaders,
			Unusable:        d.Unusable,
		})
	}
	return show(c, list)
}

func (l deviceList) table() cli.Table {
	t := cli.Table{{"index", "name", "kind", "Vulkan", "memory", "notes"}}
	for _, d := range l.Devices {
		t.Add(fmt.Sprint(d.Index), d.Name, string(d.Kind), d.Vulkan, cli.Bytes(d.MemoryBytes), d.note())
	}
	return t
}

// note returns the device's most serious lack, or "".
func (d deviceJSON) note() string {
	switch {
	case d.Unusable != "":
		return d.Unusable
	case !d.Raster:
		return "compute only"
	case !d.GeometryShaders:
		return "no geometry shaders"
	}
	return ""
}
