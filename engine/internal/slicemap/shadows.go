package slicemap

import (
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// shadows is what only [Pass.Cull] needs.
type shadows struct {
	covers   *vk.Buffer // how the casters cover each pixel
	verdicts *vk.Buffer
	seen     [mostGroups][cubeFaces]pass.List // the triangles of each group that the light sees on each face
}

// Culling is a question about shadow volumes: Lloyd, Wendt, Govindaraju and Manocha's
// culling and clamping, as Eisemann and Décoret do it with slicemaps.
type Culling struct {
	Light              Light
	Casters, Receivers []uint32 // objects; an empty list stands for all
	Size, Slices       int      // of the slicemap, which has about Size² pixels
	DrawsVolumes       bool     // the second volume of the slicemap gets the clamped volumes
}

// casterBits are the bits of a tag that hold its caster's index plus 1.
const casterBits = ^uint32(spirv.TagReceives | spirv.TagOccludes)

// Cull records the answer to c: which casters of s the light reaches, and at which depths their
// shadow volumes hold receivers. It rasterizes conservatively, so it errs only by keeping too much.
// The verdicts can be read once the recording is done.
func (p *Pass) Cull(r *pass.Recorder, s *Scene, c Culling) *Verdicts {
	r.Label("shadow culling")
	plan := c.plan(s)
	v := newVerdicts(plan, c.casters(s))

	p.reserve(r, plan)
	pixels := plan.Width * plan.Height * plan.Faces()
	r.Reserve(&p.covers, "casters' cover", wordBytes*spirv.CoverWords*pixels)
	r.Reserve(&p.verdicts, "casters' verdicts", wordBytes*max(len(v.words), v.wordsPerCaster()))
	p.uploadTags(r, s, func(instance *pose.Placed) (tag uint32) {
		if among(c.Receivers, instance) {
			tag |= spirv.TagReceives
		}
		index, casts := slices.BinarySearch(v.casters, instance.Object)
		if !casts {
			return tag
		}
		v.drawn[instance.Object] = true
		if !s.hasHoles(instance) {
			tag |= spirv.TagOccludes
		}
		return tag | (uint32(index+1) << spirv.TagCasterShift)
	})
	p.clear(r, plan, plan.Map())
	r.Zero(p.covers)
	r.Zero(p.verdicts)

	p.selectSeen(r, s, plan)
	r.Mark("light's triangles")
	p.drawSeen(r, s, plan, spirv.SlicemapSurveyFrag, spirv.TagReceives|spirv.TagOccludes)
	r.Mark("receivers")
	p.drawSeen(r, s, plan, spirv.SlicemapCoverFrag, spirv.TagOccludes)
	r.Mark("casters' cover")
	p.drawSeen(r, s, plan, spirv.SlicemapJudgeFrag, casterBits)
	r.Mark("casters' verdicts")
	if c.DrawsVolumes {
		p.drawSeen(r, s, plan, spirv.SlicemapClampFrag, casterBits)
		r.Mark("clamped volumes")
	}
	r.Read(p.verdicts, 0, vk.Bytes(v.words))
	return v
}

// casters returns the objects that cast, in order and each once.
func (c Culling) casters(s *Scene) []uint32 {
	if len(c.Casters) == 0 {
		return s.Objects
	}
	return slices.Compact(slices.Sorted(slices.Values(c.Casters)))
}

// plan returns the light's slicemap: it is aimed at the casters, and deep enough for the receivers.
func (c Culling) plan(s *Scene) Plan {
	casters := s.Reach(c.Casters)
	all := casters.Union(s.Reach(c.Receivers))
	plan := Plan{Lens: c.Light.Lens(casters, all, c.Size), Slices: c.Slices, Volumes: []Volume{Surface()}}
	if c.DrawsVolumes {
		plan.Volumes = append(plan.Volumes, Surface())
	}
	return plan.Shrunk()
}

// hasHoles reports whether light may pass through an instance's alpha mask.
func (s *Scene) hasHoles(instance *pose.Placed) bool {
	_, hasHoles := channel.HolesOf(instance.Mesh)
	return s.AlphaCut && hasHoles
}

// selectSeen lists the triangles that the light sees, for each group and face.
func (p *Pass) selectSeen(r *pass.Recorder, s *Scene, plan Plan) {
	for g, group := range s.Groups {
		triangles := pose.WorkloadOf(group.Pose.Placed, 1).Triangles
		for face := range plan.Faces() {
			p.seen[g][face].Reset(r, "triangles before the light", pass.Guess(float64(triangles)))
			args := p.seenArgs(s, g, face, 0)
			r.DispatchThreads(spirv.SlicemapSelect, pass.Variant{}, args, group.Pose.Batches*spirv.Strip)
		}
	}
}

// drawSeen runs a fragment shader on every pixel that a listed triangle touches, if the triangle's
// tag has one of tagBits.
func (p *Pass) drawSeen(r *pass.Recorder, s *Scene, plan Plan, fragment spirv.Shader, tagBits uint32) {
	pipeline := r.Graphics(spirv.SlicemapTouchVert, fragment, pass.Variant{}, vk.Graphics{})
	for g := range s.Groups {
		for face := range plan.Faces() {
			seen := &p.seen[g][face]
			cost := pass.DrawCost(seen.Expected(), p.canvas, s.Groups[g].Pose.Layers())
			seen.Draw(r, pipeline, p.seenArgs(s, g, face, tagBits), p.canvas, cost)
		}
	}
}

// seenArgs returns the arguments of a shader that works on the list of group g and a face.
func (p *Pass) seenArgs(s *Scene, g, face int, tagBits uint32) vk.Args {
	posed := s.Groups[g].Pose
	buffers := p.drawBuffers(posed, p.tags[g])
	buffers["Seen"] = p.seen[g][face].Buffer
	push := spirv.SliceDraw{Face: int32(face), Volumes: tagBits, Batches: uint32(posed.Batches)}
	return vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
}

// DrawGroups draws all triangles of s on canvas. pipeline may read the tags and the verdicts that
// [Pass.Cull] has recorded, and the buffers in others.
func (p *Pass) DrawGroups(r *pass.Recorder, s *Scene, pipeline *vk.Pipeline, others pass.Buffers, canvas *vk.Canvas) {
	for g, group := range s.Groups {
		buffers := p.drawBuffers(group.Pose, p.tags[g])
		maps.Copy(buffers, others)
		r.DrawBatches(pipeline, vk.Args{Buffers: buffers}, canvas, group.Pose.Batches, group.Pose.Layers())
	}
}
