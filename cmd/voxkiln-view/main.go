//go:build cgo

// Voxkiln-view shows a model's voxels in a window, and voxelizes it again as it moves.
package main

import (
	"cmp"
	"context"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/cmd/internal/viewer"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/vk"
)

// demoResolutionOnCPU keeps the demo moving without a GPU.
const demoResolutionOnCPU = 128

// GLFW must be called from the program's first thread.
func init() { runtime.LockOSThread() }

func main() { os.Exit(cli.Run(newRoot(), os.Args[1:])) }

func newRoot() *cobra.Command {
	var config viewer.Config
	c := &cobra.Command{
		Use:   "voxkiln-view [MODEL...|VOLUME]",
		Short: "Look at models' voxels, or at a file of voxels, in a window; without a file, at the demo scene",
		Example: `  voxkiln-view
  voxkiln-view fox.glb -r 64 --animation Run
  voxkiln-view part.stl --up z --fill robust --view slice`,
		Args: cobra.ArbitraryArgs,
		RunE: func(c *cobra.Command, paths []string) error { return run(c, paths, config) },
	}
	config.Picture.AddFlags(c, 1280, 800)
	c.Flags().StringVarP(&config.Folder, "output", "o", ".", "`FOLDER` for screenshots and exported volumes")
	c.Flags().StringVar(&config.Export, "format", "vxk", "`EXT` of exported volumes")
	config.Job.AddFlags(c)
	cli.AddUnpackFlag(c, &config.Job.Load)
	_ = c.Flags().MarkHidden("fps") // it exists, but the viewer plays in real time
	c.Flags().Bool("json", false, "at the end, print how things stand as one JSON object")
	return c
}

func run(c *cobra.Command, paths []string, config viewer.Config) error {
	config.Export, config.Log = "."+strings.TrimPrefix(config.Export, "."), c.ErrOrStderr()
	err := cmp.Or(config.Job.Options.Validate(), config.Picture.Options.Validate())
	if err == nil && (c.Flags().Changed("output") || c.Flags().Changed("format")) {
		err = cli.Usage(format.CheckOutput(filepath.Join(config.Folder, "volume"+config.Export)))
	}
	if err == nil {
		err = config.Picture.LoadShader(c.Context())
	}
	if err == nil {
		err = openDisplay()
	}
	if err != nil {
		return err
	}
	defer closeDisplay()
	subject := cli.Subject{Names: []string{"demo"}}
	if len(paths) == 0 {
		subject.Scene, err = loadDemo()
	} else {
		subject, err = config.Job.LoadSubject(paths)
	}
	if err != nil {
		return err
	}
	result, err := view(c.Context(), subject, config, len(paths) == 0)
	if wantsJSON, _ := c.Flags().GetBool("json"); err == nil && wantsJSON {
		return cli.PrintJSON(c.OutOrStdout(), result)
	}
	var wrote cli.Table
	for _, path := range result.Outputs {
		wrote.Add("wrote", path)
	}
	return cmp.Or(err, wrote.Print(c.OutOrStdout()))
}

func view(ctx context.Context, subject cli.Subject, config viewer.Config, isDemo bool) (result viewer.Result, err error) {
	input := viewer.NewInput()
	w, err := openWindow(image.Pt(config.Picture.Options.Width, config.Picture.Options.Height), input)
	if err != nil {
		return result, err
	}
	defer w.Destroy()
	device, err := vk.Open(vk.Config{
		Device: config.Job.Config.Device, Validate: config.Job.Config.Validate, CacheDir: cli.CacheDir(), WindowExtensions: w.GetRequiredInstanceExtensions(),
	})
	if err != nil {
		return result, err
	}
	eng := engine.NewOn(device)
	if o := &config.Job.Options; isDemo && device.Info().Kind == vk.CPU && o.VoxelSize == 0 && o.Dims == [3]int{} {
		o.Resolution = cmp.Or(o.Resolution, demoResolutionOnCPU)
	}
	if err = w.attach(device); err == nil {
		w.serve(ctx, func(ctx context.Context) { result, err = viewer.Run(ctx, eng, w, input, subject, config) })
		w.Swapchain.Release()
	}
	return result, cmp.Or(err, eng.Close(), device.Close())
}
