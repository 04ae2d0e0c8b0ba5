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

// The window's size without --size.
const (
	defaultWidth  = 1280
	defaultHeight = 800
)

// GLFW must be called from the program's first thread.
func init() { runtime.LockOSThread() }

func main() {
	// Otherwise cobra ends a program that Windows's Explorer starts, as by a double click.
	cobra.MousetrapHelpText = ""
	os.Exit(cli.Run(newRoot(), os.Args[1:]))
}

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
	config.Picture.AddFlags(c, defaultWidth, defaultHeight)
	c.Flags().StringVarP(&config.Folder, "output", "o", ".", "`FOLDER` for screenshots and exported volumes")
	c.Flags().StringVar(&config.Export, "format", "vxk", "`EXT` of exported volumes")
	config.Job.AddFlags(c)
	cli.AddUnpackFlag(c, &config.Job.Load)
	_ = c.Flags().MarkHidden("fps") // it exists, but the viewer plays in real time
	c.Flags().Bool("json", false, "at the end, print how things stand as one JSON object")
	return c
}

// run shows the files at paths, or the demo scene if there are none.
func run(c *cobra.Command, paths []string, config viewer.Config) error {
	config.Export = "." + strings.TrimPrefix(config.Export, ".")
	config.Log = c.ErrOrStderr()
	err := checkFlags(c, config)
	if err != nil {
		return err
	}
	err = config.Picture.LoadShader(c.Context())
	if err != nil {
		return err
	}
	err = openDisplay()
	if err != nil {
		return err
	}
	defer closeDisplay()

	isDemo := len(paths) == 0
	var subject cli.Subject
	if isDemo {
		subject, err = loadDemo()
	} else {
		subject, err = config.Job.LoadSubject(paths)
	}
	if err != nil {
		return err
	}

	err = config.Picture.CheckSubject(subject)
	if err != nil {
		subject.Close()
		return cli.WithModelNames(paths, err)
	}

	result, err := view(c.Context(), subject, config, isDemo)
	if err != nil {
		_ = printOutputs(c, result) // what was saved is still there, and err matters more
		return err
	}
	if wantsJSON, _ := c.Flags().GetBool("json"); wantsJSON {
		return cli.PrintJSON(c.OutOrStdout(), result)
	}
	return printOutputs(c, result)
}

// checkFlags finds wrong usage before a window opens.
func checkFlags(c *cobra.Command, config viewer.Config) error {
	err := config.Job.Options.Validate()
	if err != nil {
		return err
	}
	err = config.Picture.Validate()
	if err != nil {
		return err
	}
	// Without these flags the user may never save, so the working folder need not be writable.
	if !c.Flags().Changed("output") && !c.Flags().Changed("format") {
		return nil
	}
	return cli.Usage(format.CheckOutput(filepath.Join(config.Folder, "volume"+config.Export)))
}

// printOutputs lists the files that the user has saved.
func printOutputs(c *cobra.Command, result viewer.Result) error {
	var table cli.Table
	for _, path := range result.Outputs {
		table.Add("wrote", path)
	}
	return table.Print(c.OutOrStdout())
}

// view opens a window and a device, and shows subject until the user quits.
func view(ctx context.Context, subject cli.Subject, config viewer.Config, isDemo bool) (viewer.Result, error) {
	w, err := openWindow(image.Pt(config.Picture.Options.Width, config.Picture.Options.Height))
	if err != nil {
		return viewer.Result{}, err
	}
	defer w.Destroy()
	extensions, err := w.surfaceExtensions()
	if err != nil {
		return viewer.Result{}, err
	}
	device, err := vk.Open(vk.Config{
		Device:           config.Job.Config.Device,
		Validate:         config.Job.Config.Validate,
		CacheDir:         cli.CacheDir(),
		WindowExtensions: extensions,
	})
	if err != nil {
		return viewer.Result{}, err
	}
	eng := engine.NewOn(device)
	if isDemo {
		fitDemoToDevice(&config.Job.Options, device.Info().Kind)
	}

	result, viewErr := runViewer(ctx, w, eng, subject, config)
	engineErr := eng.Close()
	deviceErr := device.Close()
	return result, cmp.Or(viewErr, engineErr, deviceErr)
}

// runViewer runs the viewer on another thread, while this one handles the events of w.
func runViewer(
	ctx context.Context, w *window, eng *engine.Engine, subject cli.Subject, config viewer.Config,
) (result viewer.Result, err error) {
	err = w.createSwapchain(eng.Device())
	if err != nil {
		return result, err
	}
	defer w.Swapchain.Release()
	w.handleEventsDuring(ctx, func(ctx context.Context) {
		result, err = viewer.Run(ctx, eng, w, w.input, subject, config)
	})
	return result, err
}
