package slicemap

import (
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

// The generator cannot import the shaders that it makes, so this keeps their limits equal.
var _ [spirv.MostBitVolumes]caps = [voxelshader.MostVolumes]caps{}

// Pass holds one slicemap.
type Pass struct {
	Columns *vk.Buffer

	tags   [2]*vk.Buffer // of each layer's instances
	maps   *vk.Buffer
	canvas *vk.Canvas
	caps   [spirv.MostBitVolumes]caps
	shadows
}

// caps close the holes of a volume's triangles.
type caps struct {
	solid.Caps
	version int // of the scene
	objects []uint32

	pose pose.Pass
	tags *vk.Buffer
}

// Check returns an error if a device cannot make slicemaps.
func Check(device vk.Info) error {
	if !device.Features.FragmentStores {
		return fmt.Errorf("%s cannot write from fragment shaders, which slicemaps need: use another device", device.Name)
	}
	return nil
}

// Buffers returns those in which shaders find the slicemap.
func (p *Pass) Buffers() pass.Buffers {
	return pass.Buffers{
		"Maps": p.maps, "Columns": p.Columns, "ColumnsOut": p.Columns,
		"Covers": p.covers, "CoversOut": p.covers, "Verdicts": p.verdicts, "VerdictsOut": p.verdicts,
	}
}

// Begin makes room for a plan, and tells the device which triangles its volumes have. A
// recording can then draw the plan any number of times, from any lens of its size.
func (p *Pass) Begin(r *pass.Recorder, s *Scene, plan Plan) {
	p.reserve(r, plan)
	p.tag(r, s, func(in *pose.Placed) (tag uint32) {
		for i, v := range plan.Volumes {
			tag |= pass.Bit(among(v.Objects, in)) << i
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

func (p *Pass) tag(r *pass.Recorder, s *Scene, tagOf func(*pose.Placed) uint32) {
	for l, layer := range s.Groups {
		tags := make([]uint32, len(layer.Pose.Placed))
		for i := range tags {
			tags[i] = tagOf(&layer.Pose.Placed[i])
		}
		r.Upload(&p.tags[l], "instances' tags", vk.Bytes(tags))
	}
}

func (c *caps) record(r *pass.Recorder, s *Scene, objects []uint32, tag uint32) {
	if c.version != s.Version || !slices.Equal(c.objects, objects) {
		c.Caps, c.version, c.objects = solid.FindCaps(s.placed(objects)), s.Version, slices.Clone(objects)
	}
	if len(c.Triangles) == 0 {
		return
	}
	c.pose.Upload(r, nil, nil, s.Grid.Dims) // the last upload may have been cancelled
	c.pose.Upload(r, c.Rims, c.Triangles, s.Grid.Dims)
	c.pose.Record(r)
	r.Upload(&c.tags, "caps' tags", vk.Bytes(slices.Repeat([]uint32{tag}, len(c.Rims))))
}

// Record draws the slicemap anew.
func (p *Pass) Record(r *pass.Recorder, s *Scene, plan Plan) {
	m := plan.Map()
	m.EyeMayBeIn = pass.Bit(plan.Kind != Parallel && distance(s.Reach(nil), plan.Eye) < 1e-2*plan.Far)
	p.clear(r, plan, m)
	if plan.Spacing == Refined {
		p.draw(r, s, plan, spirv.OnlyExtents)
		r.Mark("slicemap's extents")
	}
	p.draw(r, s, plan, int(plan.Spacing)|int(pass.Bit(plan.BackNormals))*spirv.KeepsNormals)
	r.Mark("slicemap")
	for i, v := range plan.Volumes {
		index := int32(i)
		args := vk.Args{Buffers: p.Buffers(), Push: vk.BytesOf(&index)}
		if v.Reads[voxelshader.Solid] {
			r.DispatchThreads(spirv.SlicemapSolid, pass.Variant{Mode: int(plan.Spacing)}, args, plan.Width*plan.Height)
			r.Mark("slicemap's solid")
		}
		if v.Reads[voxelshader.Silhouette] {
			r.DispatchThreads(spirv.SlicemapSilhouette, pass.Variant{Mode: int(plan.Spacing)}, args, plan.Width*plan.Height)
			r.Mark("slicemap's silhouettes")
		}
	}
}

func (p *Pass) clear(r *pass.Recorder, plan Plan, m spirv.SliceMap) {
	r.Write(p.maps, 0, vk.BytesOf(&m))
	r.Fill(p.Columns, 0, plan.Bytes(), 0)
}

func (p *Pass) draw(r *pass.Recorder, s *Scene, plan Plan, mode int) {
	draw := func(in *pose.Pass, tags *vk.Buffer, looks pass.Buffers) {
		variant, buffers := pass.Variant{Mode: mode}, p.buffersOf(in, tags)
		for _, name := range []string{"Materials", "Corners", "Texels"} {
			if buffers[name] = tags; looks != nil { // without holes, any buffer will do
				buffers[name], variant.Mode = looks[name], mode|spirv.MasksHaveHoles
			}
		}
		pipeline := r.Graphics(spirv.SlicemapDrawVert, spirv.SlicemapDrawFrag, variant, vk.Graphics{})
		for face := range plan.Faces() {
			push := spirv.SliceDraw{Face: int32(face), Volumes: ^uint32(0)}
			r.Draw(pipeline, vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}, p.canvas, 3*spirv.Strip*r.Pipelines.ItemsAThread(), in.Batches)
		}
	}
	for l, layer := range s.Groups {
		if !s.Holes {
			layer.Materials = nil
		}
		draw(layer.Pose, p.tags[l], layer.Materials)
	}
	for i, v := range plan.Volumes {
		if c := &p.caps[i]; v.Closed && len(c.Triangles) > 0 {
			draw(&c.pose, c.tags, nil)
		}
	}
}

func (p *Pass) buffersOf(in *pose.Pass, tags *vk.Buffer) pass.Buffers {
	buffers := p.Buffers()
	buffers["TriangleBatches"], buffers["Triangles"], buffers["Vertices"], buffers["Tags"] = in.TriangleBatches, in.Triangles, in.Vertices, tags
	return buffers
}
