package compilers

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// pipeline is either a compute shader, or the shaders and the state of a draw.
type pipeline struct {
	compute                    spirv.Shader
	vertex, geometry, fragment spirv.Shader
	formats                    []vk.Format
	keepMax                    bool
}

var (
	surfelFormats  = []vk.Format{vk.RGBA32F, vk.Depth32}
	plainFormats   = []vk.Format{vk.R8}
	paintedFormats = slices.Concat(plainFormats, slices.Repeat([]vk.Format{vk.RGBA8}, spirv.PaintedTargets))
)

// graphicsPipelines repeats the calls of pass.Recorder.Graphics, since SPIR-V does not say
// which shaders are drawn with together.
var graphicsPipelines = []pipeline{
	{vertex: spirv.RenderMeshVert, fragment: spirv.RenderMeshFrag, formats: surfelFormats},
	{vertex: spirv.SlicemapDrawVert, fragment: spirv.SlicemapDrawFrag},
	{vertex: spirv.SlicemapTouchVert, fragment: spirv.SlicemapClampFrag},
	{vertex: spirv.SlicemapTouchVert, fragment: spirv.SlicemapCoverFrag},
	{vertex: spirv.SlicemapTouchVert, fragment: spirv.SlicemapJudgeFrag},
	{vertex: spirv.SlicemapTouchVert, fragment: spirv.SlicemapSurveyFrag},
	{vertex: spirv.SlicemapVerdictVert, fragment: spirv.SlicemapVerdictFrag, formats: surfelFormats},
	sweep(spirv.SlicingCopiesGeom, spirv.SlicingPaintedFrag, paintedFormats),
	sweep(spirv.SlicingCopiesGeom, spirv.SlicingPlainFrag, plainFormats),
	sweep(spirv.SlicingStripsGeom, spirv.SlicingPaintedFrag, paintedFormats),
	sweep(spirv.SlicingStripsGeom, spirv.SlicingPlainFrag, plainFormats),
	{vertex: spirv.SurfaceRasterVert, fragment: spirv.SurfaceRasterFrag},
}

// sweep returns a pipeline of the slicing methods.
func sweep(geometry, fragment spirv.Shader, formats []vk.Format) pipeline {
	return pipeline{vertex: spirv.SlicingRunVert, geometry: geometry, fragment: fragment, formats: formats, keepMax: true}
}

// allPipelines returns a pipeline for each compute shader and voxel shader, and then
// graphicsPipelines.
func allPipelines() []pipeline {
	var all []pipeline
	for _, named := range spirv.All {
		extension := path.Ext(named.Name)
		if extension == ".comp" || extension == ".voxel" {
			all = append(all, pipeline{compute: named.Shader})
		}
	}
	return append(all, graphicsPipelines...)
}

// stages returns the shaders of p, in the order in which they run.
func (p pipeline) stages() []spirv.Shader {
	stages := []spirv.Shader{p.compute, p.vertex, p.geometry, p.fragment}
	return slices.DeleteFunc(stages, func(shader spirv.Shader) bool { return shader == "" })
}

func (p pipeline) name() string {
	var names []string
	for _, shader := range p.stages() {
		names = append(names, nameOf(shader))
	}
	return strings.Join(names, " + ")
}

func nameOf(shader spirv.Shader) string {
	i := slices.IndexFunc(spirv.All, func(named spirv.Named) bool { return named.Shader == shader })
	return spirv.All[i].Name
}

func (p pipeline) compile(device *vk.Device, constants []uint32) (*vk.Pipeline, error) {
	if p.compute != "" {
		return device.NewCompute([]byte(p.compute), constants...)
	}
	state := vk.Graphics{
		Vertex:    []byte(p.vertex),
		Fragment:  []byte(p.fragment),
		Constants: constants,
		Formats:   p.formats,
		KeepMax:   p.keepMax,
	}
	if p.geometry != "" {
		state.Geometry = []byte(p.geometry)
	}
	return device.NewGraphics(state)
}

func TestEveryShaderIsInAPipeline(t *testing.T) {
	var covered []spirv.Shader
	for _, p := range allPipelines() {
		covered = append(covered, p.stages()...)
	}
	for _, named := range spirv.All {
		if !slices.Contains(covered, named.Shader) {
			t.Errorf("%s is in no pipeline: add those that draw with it to graphicsPipelines", named.Name)
		}
	}
}
