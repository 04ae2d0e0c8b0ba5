package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

func newInfo() *cobra.Command {
	var job cli.Job
	c := &cobra.Command{
		Use:     "info FILE",
		Short:   "Describe a model or a volume",
		Example: "  voxkiln info fox.glb\n  voxkiln info fox.npz --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			if format.IsVolume(args[0]) {
				file, err := job.Load.OpenVolume(args[0])
				if err != nil {
					return err
				}
				defer file.Close()
				if err := readAll(c.Context(), file); err != nil {
					return err
				}
				return show(c, describeFile(file))
			}
			sc, err := job.LoadModels(args)
			if err != nil && !format.IsScene(args[0]) {
				return fmt.Errorf("%w; or, for a volume, .vxk, .vox, .binvox, .npz or .npy", err)
			} else if err != nil {
				return err
			}
			info, err := describeScene(sc)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			cli.Warn(c.ErrOrStderr(), info.Warnings...)
			return show(c, info)
		},
	}
	job.AddLoadFlags(c)
	cli.AddUnpackFlag(c, &job.Load)
	return c
}

type boundsJSON struct {
	Min [3]float64 `json:"min"`
	Max [3]float64 `json:"max"`
}

type animationJSON struct {
	Name     string  `json:"name"`
	Duration float64 `json:"duration"`
}

type sceneInfo struct {
	Kind       string          `json:"kind"`
	Meshes     int64           `json:"meshes"`
	Instances  int64           `json:"instances"`
	Triangles  int64           `json:"triangles"`
	Materials  int64           `json:"materials"`
	Lights     int64           `json:"lights"`
	Bounds     *boundsJSON     `json:"bounds"`
	Animations []animationJSON `json:"animations"`
	Values     []string        `json:"values"` // that can be channels
	Warnings   []string        `json:"warnings"`
}

func describeScene(sc *scene.Scene) (sceneInfo, error) {
	posed, err := sc.Pose(nil, 0)
	info := sceneInfo{
		Kind: "scene", Instances: int64(len(posed.Instances)), Lights: int64(len(posed.Lights)),
		Animations: []animationJSON{}, Values: []string{}, Warnings: append([]string{}, sc.Warnings...),
	}
	meshes, materials, bounds := map[*scene.Mesh]bool{}, map[*scene.Material]bool{nil: true}, geom.EmptyBox()
	values := map[string][]float32{}
	for _, in := range posed.Instances {
		meshes[in.Mesh], materials[in.Mesh.Material] = true, true
		info.Triangles += int64(len(in.Mesh.Triangles))
		bounds = bounds.Union(in.Bounds())
		maps.Copy(values, in.Values)
		maps.Copy(values, in.Mesh.Values)
	}
	if info.Meshes, info.Materials = int64(len(meshes)), int64(len(materials)-1); !bounds.IsEmpty() {
		info.Bounds = &boundsJSON{bounds.Min, bounds.Max}
	}
	for _, a := range sc.Animations {
		info.Animations = append(info.Animations, animationJSON{a.Name, a.Duration()})
	}
	info.Values = append(info.Values, slices.Sorted(maps.Keys(values))...)
	return info, err
}

func (s sceneInfo) table() cli.Table {
	t := cli.Table{
		{"kind", s.Kind}, {"meshes", cli.Count(s.Meshes)}, {"instances", cli.Count(s.Instances)},
		{"triangles", cli.Count(s.Triangles)}, {"materials", cli.Count(s.Materials)}, {"lights", cli.Count(s.Lights)},
	}
	if s.Bounds != nil {
		t.Add("bounds", point(s.Bounds.Min)+" to "+point(s.Bounds.Max))
	}
	for i, a := range s.Animations {
		t.Add(fmt.Sprint("animation ", i), strings.TrimSpace(fmt.Sprintf("%s %.4g s", a.Name, a.Duration)))
	}
	if len(s.Values) > 0 {
		t.Add("values", strings.Join(s.Values, ", "))
	}
	return t
}

// readAll finds damage in any part of a file.
func readAll(ctx context.Context, file *format.VolumeFile) error {
	for _, cube := range file.Cubes() {
		if _, err := file.Part(cube); cmp.Or(err, ctx.Err()) != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return nil
}
