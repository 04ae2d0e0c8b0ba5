package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

type boundsJSON struct {
	Min [3]float64 `json:"min"`
	Max [3]float64 `json:"max"`
}

type animationJSON struct {
	Name     string  `json:"name"`
	Duration float64 `json:"duration"`
}

// sceneInfo is the result of info on a model.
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
	if err != nil {
		return sceneInfo{}, err
	}
	info := sceneInfo{
		Kind:       "scene",
		Instances:  int64(len(posed.Instances)),
		Lights:     int64(len(posed.Lights)),
		Animations: []animationJSON{},
		Values:     []string{},
		Warnings:   cli.NameFlagsInAll(sc.Warnings),
	}
	meshes := map[*scene.Mesh]bool{}
	materials := map[*scene.Material]bool{}
	values := map[string][]float32{}
	bounds := geom.EmptyBox()
	for _, in := range posed.Instances {
		meshes[in.Mesh] = true
		if in.Mesh.Material != nil {
			materials[in.Mesh.Material] = true
		}
		maps.Copy(values, in.Values)
		maps.Copy(values, in.Mesh.Values)
		bounds = bounds.Union(in.Bounds())
		info.Triangles += int64(len(in.Mesh.Triangles))
	}
	info.Meshes = int64(len(meshes))
	info.Materials = int64(len(materials))
	info.Values = append(info.Values, slices.Sorted(maps.Keys(values))...)
	if !bounds.IsEmpty() {
		info.Bounds = &boundsJSON{Min: bounds.Min, Max: bounds.Max}
	}
	for _, a := range sc.Animations {
		info.Animations = append(info.Animations, animationJSON{Name: a.Name, Duration: a.Duration()})
	}
	return info, nil
}

func (s sceneInfo) table() cli.Table {
	t := cli.Table{
		{"kind", s.Kind},
		{"meshes", cli.Count(s.Meshes)},
		{"instances", cli.Count(s.Instances)},
		{"triangles", cli.Count(s.Triangles)},
		{"materials", cli.Count(s.Materials)},
		{"lights", cli.Count(s.Lights)},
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
