package slicemap

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

// Package voxelshader cannot import the shaders that it helps to make. This only compiles if the
// two agree on the number of volumes.
var _ [spirv.MostBitVolumes]caps = [voxelshader.MostVolumes]caps{}

// mostGroups are those at rest and those that move.
const mostGroups = 2

// Pass holds one slicemap.
type Pass struct {
	Columns *vk.Buffer // one for each pixel, laid out as [Plan.Map] says

	tags   [mostGroups]*vk.Buffer // a word for each instance of a group
	maps   *vk.Buffer             // the spirv.SliceMap
	canvas *vk.Canvas
	caps   [spirv.MostBitVolumes]caps
	shadows
}

// Check returns an error if device cannot make slicemaps.
func Check(device vk.Info) error {
	if !device.Features.FragmentStores {
		return fmt.Errorf("%s cannot write from fragment shaders, which slicemaps need: use another device", device.Name)
	}
	return nil
}

// Buffers returns the buffers in which shaders find the slicemap.
func (p *Pass) Buffers() pass.Buffers {
	return pass.Buffers{
		"Maps":        p.maps,
		"Columns":     p.Columns,
		"ColumnsOut":  p.Columns,
		"Covers":      p.covers,
		"CoversOut":   p.covers,
		"Verdicts":    p.verdicts,
		"VerdictsOut": p.verdicts,
	}
}

// Begin makes room for plan, and tells the device which triangles of s its volumes have. The
// recording can then call [Pass.Record] any number of times, with any lens of the same size.
func (p *Pass) Begin(r *pass.Recorder, s *Scene, plan Plan) {
	p.reserve(r, plan)

	// An instance's tag has a bit for each volume that it is in.
	p.uploadTags(r, s, func(instance *pose.Placed) (tag uint32) {
		for i, v := range plan.Volumes {
			if among(v.Objects, instance) {
				tag |= 1 << i
			}
		}
		return tag
	})
	for i, v := range plan.Volumes {
		if v.Closed {
			p.caps[i].record(r, s, v.Objects, 1<<i)
		}
	}
}

func (p *Pass) reserve(r *pass.Recorder, plan Plan) {
	r.Fail(Check(r.Pipelines.Device.Info()))
	r.Reserve(&p.Columns, "slicemap's columns", plan.Bytes())
	r.Reserve(&p.maps, "slicemap's values", spirv.SliceMapBytes)
	r.ReserveCanvas(&p.canvas, vk.Extent{Width: plan.Width, Height: plan.Height, Layers: 1})
}

func (p *Pass) uploadTags(r *pass.Recorder, s *Scene, tagOf func(*pose.Placed) uint32) {
	for g, group := range s.Groups {
		tags := make([]uint32, len(group.Pose.Placed))
		for i := range tags {
			tags[i] = tagOf(&group.Pose.Placed[i])
		}
		r.Upload(&p.tags[g], "instances' tags", vk.Bytes(tags))
	}
}

// Record draws the slicemap of s that plan describes, in place of the last one. It must follow
// [Pass.Begin].
func (p *Pass) Record(r *pass.Recorder, s *Scene, plan Plan) {
	r.Label("slicemap")
	m := plan.Map()
	m.EyeMayBeIn = pass.Bit(eyeMayBeInside(s, plan.Lens))
	p.clear(r, plan, m)

	// Refined slices depend on each column's nearest and farthest surface.
	if plan.Spacing == Refined {
		p.drawScene(r, s, plan, spirv.OnlyExtents)
		r.Mark("slicemap's extents")
	}

	// Each fragment sets the bit of its slice, in a front or a back plane.
	mode := int(plan.Spacing)
	if plan.BackNormals {
		mode |= spirv.KeepsNormals
	}
	p.drawScene(r, s, plan, mode)
	r.Mark("slicemap")

	// The other planes follow from those two.
	for i, v := range plan.Volumes {
		if v.Reads[voxelshader.Solid] {
			p.dispatchColumns(r, spirv.SlicemapSolid, plan, i)
			r.Mark("slicemap's solid")
		}
		if v.Reads[voxelshader.Silhouette] {
			p.dispatchColumns(r, spirv.SlicemapSilhouette, plan, i)
			r.Mark("slicemap's silhouettes")
		}
	}
}

// eyeMayBeInside reports whether the eye is so near to the triangles that they may enclose it.
func eyeMayBeInside(s *Scene, lens Lens) bool {
	const nearShare = 1e-2 // of the farthest depth
	return lens.Kind != Parallel && distance(s.Reach(nil), lens.Eye) < nearShare*lens.Far
}

// clear empties the columns, and tells the shaders their layout.
func (p *Pass) clear(r *pass.Recorder, plan Plan, m spirv.SliceMap) {
	r.Write(p.maps, 0, vk.BytesOf(&m))
	r.Fill(p.Columns, 0, plan.Bytes(), 0)
}

// dispatchColumns runs a thread for each column, for the volume with the given index.
func (p *Pass) dispatchColumns(r *pass.Recorder, shader spirv.Shader, plan Plan, volumeIndex int) {
	push := int32(volumeIndex)
	args := vk.Args{Buffers: p.Buffers(), Push: vk.BytesOf(&push)}
	r.DispatchThreads(shader, pass.Variant{Mode: int(plan.Spacing)}, args, plan.Width*plan.Height)
}

// drawScene draws the triangles of every group, and the caps of every closed volume.
func (p *Pass) drawScene(r *pass.Recorder, s *Scene, plan Plan, mode int) {
	for g, group := range s.Groups {
		if !s.AlphaCut {
			group.Materials = nil
		}
		p.drawGroup(r, group, p.tags[g], plan, mode)
	}
	for i, v := range plan.Volumes {
		c := &p.caps[i]
		if v.Closed && len(c.Triangles) > 0 {
			p.drawGroup(r, Group{Pose: &c.pose}, c.tags, plan, mode)
		}
	}
}

// drawGroup draws a group on each face of the lens. If it has materials, their alpha masks cut holes.
func (p *Pass) drawGroup(r *pass.Recorder, group Group, tags *vk.Buffer, plan Plan, mode int) {
	const allVolumes = ^uint32(0)
	hasHoles := group.Materials != nil
	if hasHoles {
		mode |= spirv.MasksHaveHoles
	}
	buffers := p.drawBuffers(group.Pose, tags)
	for _, name := range []string{"Materials", "Corners", "Charts", "Texels"} {
		if hasHoles {
			buffers[name] = group.Materials[name]
		} else {
			buffers[name] = tags // it is not read, so any buffer will do
		}
	}

	pipeline := r.Graphics(spirv.SlicemapDrawVert, spirv.SlicemapDrawFrag, pass.Variant{Mode: mode}, vk.Graphics{})
	for face := range plan.Faces() {
		push := spirv.SliceDraw{Face: int32(face), Volumes: allVolumes}
		r.DrawBatches(pipeline, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, p.canvas, group.Pose.Batches, group.Pose.Layers())
	}
}

// drawBuffers returns the slicemap's buffers, and those of the triangles to draw into it.
func (p *Pass) drawBuffers(posed *pose.Pass, tags *vk.Buffer) pass.Buffers {
	buffers := p.Buffers()
	buffers["TriangleBatches"] = posed.TriangleBatches
	buffers["Triangles"] = posed.Triangles
	buffers["Vertices"] = posed.Vertices
	buffers["Tags"] = tags
	return buffers
}
