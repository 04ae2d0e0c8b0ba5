package format_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A job of any size, from a model to a file.
func ExampleCollector() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "voxkiln")
	check(err)
	defer os.RemoveAll(folder)
	output := filepath.Join(folder, "demo.vox")

	sc, err := format.LoadScene("../../assets/demo.glb")
	check(err)
	job, err := engine.NewJob(ctx, sc, engine.Options{Resolution: 64, Channels: format.DefaultChannels(output)})
	check(err)

	// Refuse what cannot be written before the work starts. The estimate errs on the high side.
	voxels, bytes := job.Estimate()
	check(format.CheckOutput(output))
	check(format.CheckGrid(output, job.Grid()))
	check(format.CheckSize(output, voxels/2, format.SizeOptions{Surface: true}))

	eng, err := engine.New(engine.Config{})
	check(err)
	defer eng.Close()
	options := format.CollectOptions{EstimatedBytes: bytes, Folder: folder}
	collector := format.NewCollector(job.Grid(), job.Layout(), options)
	defer collector.Close()
	check(eng.Stream(ctx, job, collector.Add))

	source, err := collector.Source()
	check(err)
	check(format.SaveVolume(output, source))

	saved, err := format.LoadVolume(output)
	check(err)
	fmt.Println("all voxels were saved:", saved.Count() == source.Count())
	// Output: all voxels were saved: true
}

func ExampleDefaultChannels() {
	fmt.Println(len(format.DefaultChannels("fox.npz")))
	fmt.Println(format.DefaultChannels("fox.npz", "fox.png")[0].Name)
	// Output:
	// 0
	// albedo
}

func ExampleCheckSize() {
	err := format.CheckSize("city.vox", 1_000_000_000, format.SizeOptions{})
	fmt.Println(errors.Is(err, format.ErrTooLarge))
	// Output: true
}
