package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
)

func newInfo() *cobra.Command {
	var flags cli.JobFlags
	c := &cobra.Command{
		Use:     "info FILE",
		Short:   "Describe a model or a volume",
		Example: "  voxkiln info fox.glb\n  voxkiln info fox.npz --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			if format.IsVolume(args[0]) {
				return showVolumeInfo(c, flags.Load, args[0])
			}
			return showModelInfo(c, &flags, args[0])
		},
	}
	flags.AddLoadFlags(c)
	cli.AddUnpackFlag(c, &flags.Load)
	return c
}

func showModelInfo(c *cobra.Command, flags *cli.JobFlags, path string) error {
	sc, err := flags.LoadModels([]string{path})
	if err != nil && !format.IsScene(path) {
		return fmt.Errorf("%w; or, for a volume, .vxk, .vox, .binvox, .npz or .npy", err)
	}
	if err != nil {
		return err
	}
	info, err := describeScene(sc)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	cli.Warn(c.ErrOrStderr(), info.Warnings...)
	return show(c, info)
}

func showVolumeInfo(c *cobra.Command, load format.LoadOptions, path string) error {
	file, err := load.OpenVolume(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := checkParts(c.Context(), file); err != nil {
		return err
	}
	return show(c, describeFile(file))
}

// checkParts reads every part of file, to find any damage.
func checkParts(ctx context.Context, file *format.VolumeFile) error {
	for _, cube := range file.Cubes() {
		if _, err := file.Part(cube); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
