package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func newConvert() *cobra.Command {
	c := &cobra.Command{
		Use:     "convert IN -o OUT",
		Short:   "Write a .vxk, .vox, .binvox, .npz or .npy as any output, without a device",
		Example: "  voxkiln convert fox.vxk -o fox.vdb -o fox.glb",
		Args:    cobra.ExactArgs(1),
	}
	addConversion(c, takeOnlyFile)
	return c
}

func takeOnlyFile(files []*format.VolumeFile) (source volume.Source, warnings []string, err error) {
	file := files[0]
	if file.Frames() > 1 {
		warnings = append(warnings, fmt.Sprintf("only the first of the input's %d frames is converted", file.Frames()))
	}
	if shard := file.Shard(); shard.Count > 1 {
		const message = "the input is only shard %d/%d: 'voxkiln merge' joins them all"
		warnings = append(warnings, fmt.Sprintf(message, shard.Index, shard.Count))
	}
	return file, warnings, nil
}

func newMerge() *cobra.Command {
	c := &cobra.Command{
		Use:     "merge IN.vxk... -o OUT",
		Short:   "Join all shards of a job, without a device",
		Example: "  voxkiln merge shard*.vxk -o city.vxk",
		Args:    cobra.MinimumNArgs(1),
	}
	addConversion(c, mergeShards)
	return c
}

func mergeShards(files []*format.VolumeFile) (source volume.Source, warnings []string, err error) {
	source, err = format.Merge(files)
	return source, nil, err
}

// conversion is what convert and merge share: it opens files of voxels, makes one source
// of them, and saves that.
type conversion struct {
	combine combineFunc
	outputs []string
	load    format.LoadOptions
}

type combineFunc func(files []*format.VolumeFile) (source volume.Source, warnings []string, err error)

// addConversion gives c the flags and the action of a conversion.
func addConversion(c *cobra.Command, combine combineFunc) {
	v := conversion{combine: combine}
	c.Flags().StringArrayVarP(&v.outputs, "output", "o", nil, "`FILE` to write, by its extension; may be repeated")
	require(c, "output")
	cli.AddUnpackFlag(c, &v.load)
	c.RunE = v.runCommand
}

func (v *conversion) runCommand(c *cobra.Command, inputs []string) error {
	if err := v.checkOutputs(inputs); err != nil {
		return err
	}
	var files []*format.VolumeFile
	for _, path := range inputs {
		file, err := v.load.OpenVolume(path)
		if err != nil {
			return err
		}
		defer file.Close()
		files = append(files, file)
	}
	source, warnings, err := v.combine(files)
	if err != nil {
		return err
	}

	options := format.SaveOptions{Warn: func(warning string) { warnings = append(warnings, warning) }}
	for _, path := range v.outputs {
		if err := saveVolume(c.Context(), options, path, source); err != nil {
			return err
		}
	}

	info := describeVolume(source)
	info.Outputs = v.outputs
	info.Warnings = cli.NameFlagsInAll(warnings)
	cli.Warn(c.ErrOrStderr(), info.Warnings...)
	return show(c, info)
}

func (v *conversion) checkOutputs(inputs []string) error {
	for _, output := range v.outputs {
		if format.IsPicture(output) {
			const message = "%s is a picture, which takes a device: 'voxkiln render' makes one of a file of voxels"
			return cli.Usage(fmt.Errorf(message, output))
		}
	}
	return checkOutputs(inputs, v.outputs)
}
