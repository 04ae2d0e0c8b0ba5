package main

import (
	"fmt"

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
				vol, err := format.LoadVolume(args[0])
				if err != nil {
					return err
				}
				return show(c, volumeInfo{"volume", gridOf(vol.Grid()), vol.Count()})
			}
			sc, err := job.LoadModels(args)
			if err != nil {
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
	return c
}

type volumeInfo struct {
	Kind   string   `json:"kind"`
	Grid   gridJSON `json:"grid"`
	Voxels int64    `json:"voxels"`
}

func (v volumeInfo) table() cli.Table {
	return cli.Table{{"kind", v.Kind}, {"grid", v.Grid.String()}, {"voxels", cli.Count(v.Voxels)}}
}

type boundsJSON struct {
	Min [3]float64 `json:"min"`
	Max [3]float64 `json:"max"`
}

type sceneInfo struct {
	Kind      string      `json:"kind"`
	Meshes    int64       `json:"meshes"`
	Instances int64       `json:"instances"`
	Triangles int64       `json:"triangles"`
	Bounds    *boundsJSON `json:"bounds"`
	Warnings  []string    `json:"warnings"`
}

func describeScene(sc *scene.Scene) (sceneInfo, error) {
	posed, err := sc.Pose(nil, 0)
	instances := posed.Instances
	info := sceneInfo{Kind: "scene", Instances: int64(len(instances)), Warnings: append([]string{}, sc.Warnings...)}
	meshes, bounds := map[*scene.Mesh]bool{}, geom.EmptyBox()
	for _, in := range instances {
		meshes[in.Mesh] = true
		info.Triangles += int64(len(in.Mesh.Triangles))
		bounds = bounds.Union(in.Bounds())
	}
	if info.Meshes = int64(len(meshes)); !bounds.IsEmpty() {
		info.Bounds = &boundsJSON{bounds.Min, bounds.Max}
	}
	return info, err
}

func (s sceneInfo) table() cli.Table {
	t := cli.Table{{"kind", s.Kind}, {"meshes", cli.Count(s.Meshes)}, {"instances", cli.Count(s.Instances)}, {"triangles", cli.Count(s.Triangles)}}
	if s.Bounds != nil {
		t.Add("bounds", point(s.Bounds.Min)+" to "+point(s.Bounds.Max))
	}
	return t
}
