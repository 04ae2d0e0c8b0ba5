package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
)

func newVoxelize() *cobra.Command {
	var job cli.Job
	var outputs []string
	c := &cobra.Command{
		Use:   "voxelize MODEL...",
		Short: "Voxelize models as one scene",
		Example: `  voxkiln voxelize fox.glb -r 512 -o fox.vox -o fox.npz
  voxkiln voxelize part.stl --voxel-size 0.5 --surface thin --json`,
		Args: needsModels,
		RunE: func(c *cobra.Command, models []string) error { return voxelize(c, job, models, outputs) },
	}
	c.Flags().StringArrayVarP(&outputs, "output", "o", nil, "`FILE` to write, by its extension; may be repeated")
	job.AddFlags(c)
	return c
}

func voxelize(c *cobra.Command, job cli.Job, models, outputs []string) error {
	if err := checkOutputs(models, outputs); err != nil {
		return err
	}
	var sc *scene.Scene
	var result summary
	load := func() (err error) {
		sc, err = job.LoadModels(models)
		return err
	}
	err := job.WithEngine(c.Context(), load, func(eng *engine.Engine) error {
		var report engine.Report
		job.Options.Report = &report
		vol, err := eng.Voxelize(c.Context(), sc, job.Options)
		if err != nil {
			return fmt.Errorf("%s: %w", strings.Join(models, ", "), err)
		}
		result = summarize(eng, job.Options, report)
		result.Outputs = outputs
		save := format.SaveOptions{Warn: func(warning string) { result.Warnings = append(result.Warnings, warning) }}
		for _, path := range outputs {
			if err := save.SaveVolume(c.Context(), path, vol); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	cli.Warn(c.ErrOrStderr(), result.Warnings...)
	return show(c, result)
}

// checkOutputs refuses, before any work, what could not be written.
func checkOutputs(inputs, outputs []string) error {
	for _, output := range outputs {
		if err := format.CheckOutput(output); err != nil {
			return err
		}
		for _, input := range inputs {
			if sameFile(input, output) {
				return cli.Usage(fmt.Errorf("%s is both an input and an output: write to another file", output))
			}
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
