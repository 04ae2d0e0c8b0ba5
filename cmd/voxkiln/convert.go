package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func newConvert() *cobra.Command {
	return newRewrite(&cobra.Command{
		Use:     "convert IN -o OUT",
		Short:   "Write a .vxk, .vox, .binvox, .npz or .npy as any output, without a device",
		Example: "  voxkiln convert fox.vxk -o fox.vdb -o fox.glb",
		Args:    cobra.ExactArgs(1),
	}, func(files []*format.VolumeFile) (source volume.Source, warnings []string, err error) {
		if frames := files[0].Frames(); frames > 1 {
			warnings = append(warnings, fmt.Sprintf("only the first of the input's %d frames is converted", frames))
		}
		if shard := files[0].Shard(); shard.Count > 1 {
			warnings = append(warnings, fmt.Sprintf("the input is only shard %d/%d: 'voxkiln merge' joins them all", shard.Index, shard.Count))
		}
		return files[0], warnings, nil
	})
}

func newMerge() *cobra.Command {
	return newRewrite(&cobra.Command{
		Use:     "merge IN.vxk... -o OUT",
		Short:   "Join all shards of a job, without a device",
		Example: "  voxkiln merge shard*.vxk -o city.vxk",
		Args:    cobra.MinimumNArgs(1),
	}, func(files []*format.VolumeFile) (volume.Source, []string, error) {
		source, err := format.Merge(files)
		return source, nil, err
	})
}

// newRewrite completes a command that saves what it makes of some volume files.
func newRewrite(c *cobra.Command, combine func([]*format.VolumeFile) (volume.Source, []string, error)) *cobra.Command {
	outputs := c.Flags().StringArrayP("output", "o", nil, "`FILE` to write, by its extension; may be repeated")
	_ = c.MarkFlagRequired("output") // it exists
	var load format.LoadOptions
	cli.AddUnpackFlag(c, &load)
	c.RunE = func(c *cobra.Command, inputs []string) (err error) {
		if i := slices.IndexFunc(*outputs, format.IsPicture); i >= 0 {
			return cli.Usage(fmt.Errorf("%s is a picture, which takes a device: 'voxkiln render' makes one of a file of voxels", (*outputs)[i]))
		}
		if err := checkOutputs(inputs, *outputs); err != nil {
			return err
		}
		files := make([]*format.VolumeFile, len(inputs))
		for i, path := range inputs {
			if files[i], err = load.OpenVolume(path); err != nil {
				return err
			}
			defer files[i].Close()
		}
		source, warnings, err := combine(files)
		if err != nil {
			return err
		}
		info := describeVolume(source)
		info.Outputs, info.Warnings = *outputs, append(info.Warnings, warnings...)
		options := format.SaveOptions{Warn: func(warning string) { info.Warnings = append(info.Warnings, warning) }}
		for _, path := range *outputs {
			if err := save(c.Context(), options, path, source); err != nil {
				return err
			}
		}
		cli.Warn(c.ErrOrStderr(), info.Warnings...)
		return show(c, info)
	}
	return c
}
