// Voxkiln turns triangle scenes into sparse voxel trees, without a window.
package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
)

func main() { os.Exit(cli.Run(newRoot(), os.Args[1:])) }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "voxkiln",
		Short: "Turn triangle scenes into sparse voxel trees with Vulkan",
		Example: `  voxkiln voxelize fox.glb -r 512 -o fox.vox
  voxkiln info fox.vox`,
	}
	root.PersistentFlags().Bool("json", false, "print the result as one JSON object")
	root.AddCommand(newVoxelize(), newRender(), newBatch(), newBench(), newConvert(), newMerge(), newInfo())
	root.AddCommand(newDevices(), newSelftest())
	return root
}

func needsModels(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("name at least one model")
	}
	return nil
}

// require marks flags of c, which exist, as required.
func require(c *cobra.Command, flags ...string) {
	for _, name := range flags {
		_ = c.MarkFlagRequired(name) // it fails only for an unknown flag
	}
}

// result is what a command prints: as JSON, or as a table for a person.
type result interface{ table() cli.Table }

// show prints r in the form that --json asks for.
func show(c *cobra.Command, r result) error {
	wantsJSON, _ := c.Flags().GetBool("json") // the root has this flag
	if wantsJSON {
		return cli.PrintJSON(c.OutOrStdout(), r)
	}
	return r.table().Print(c.OutOrStdout())
}
