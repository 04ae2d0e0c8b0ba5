package slicemap

import (
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

type shadows struct {
	covers, verdicts *vk.Buffer
	seen             [2][6]pass.List // the triangles of each layer, on each face
}

// Culling is a question about shadow volumes: Lloyd, Wendt, Govindaraju and Manocha's
// culling and clamping, as Eisemann and Décoret do it with slicemaps.
type Culling struct {
	Light              Light
	Casters, Receivers []uint32 // objects; none stands for all
	Size, Slices       int
	DrawsVolumes       bool // the second volume of the slicemap gets the clamped volumes
}

// Verdicts are the answer, once the recording is done.
type Verdicts struct {
	plan    Plan
	casters []uint32 // sorted
	drawn   map[uint32]bool
	words   []uint32
}

// Cull rasterizes conservatively, so it errs only by keeping too much.
func (p *Pass) Cull(r *pass.Recorder, s *Scene, c Culling) *Verdicts {
	v := &Verdicts{casters: s.Objects, drawn: map[uint32]bool{}}
	if len(c.Casters) > 0 {
		v.casters = slices.Compact(slices.Sorted(slices.Values(c.Casters)))
	}
	aimed := s.Reach(c.Casters)
	plan := Plan{Lens: c.Light.Lens(aimed, aimed.Union(s.Reach(c.Receivers)), c.Size), Slices: c.Slices, Volumes: []Volume{Surface()}}
	if c.DrawsVolumes {
		plan.Volumes = append(plan.Volumes, Surface())
	}
	v.plan = plan.Shrunk()
	plan, v.words = v.plan, make([]uint32, len(v.casters)*(1+plan.Words()))

	p.reserve(r, plan)
	r.Reserve(&p.covers, "casters' cover", 4*spirv.CoverWords*plan.Width*plan.Height*plan.Faces())
	r.Reserve(&p.verdicts, "casters' verdicts", 4*max(len(v.words), 1+plan.Words()))
	p.tag(r, s, func(in *pose.Placed) uint32 {
		tag := pass.Bit(among(c.Receivers, in)) * spirv.TagReceives
		if index, casts := slices.BinarySearch(v.casters, in.Object); casts {
			hasHoles := s.Holes && in.Mesh.Material != nil && in.Mesh.Material.AlphaMode == scene.AlphaMask
			tag, v.drawn[in.Object] = tag|pass.Bit(!hasHoles)*spirv.TagOccludes|uint32(index+1)<<spirv.TagCasterShift, true
		}
		return tag
	})
	p.clear(r, plan, plan.Map())
	r.Zero(p.covers)
	r.Zero(p.verdicts)

	p.selectSeen(r, s, plan)
	touch := func(name string, shader spirv.Shader, tags uint32) {
		pipeline := r.Graphics(spirv.SlicemapTouchVert, shader, pass.Variant{}, vk.Graphics{})
		p.eachSeen(s, plan, tags, func(seen *pass.List, _ *pose.Pass, args vk.Args) { seen.Draw(r, pipeline, args, p.canvas) })
		r.Mark(name)
	}
	const casters = ^uint32(spirv.TagReceives | spirv.TagOccludes)
	touch("receivers", spirv.SlicemapSurveyFrag, spirv.TagReceives|spirv.TagOccludes)
	touch("casters' cover", spirv.SlicemapCoverFrag, spirv.TagOccludes)
	touch("casters' verdicts", spirv.SlicemapJudgeFrag, casters)
	if c.DrawsVolumes {
		touch("clamped volumes", spirv.SlicemapClampFrag, casters)
	}
	r.Read(p.verdicts, 0, vk.Bytes(v.words))
	return v
}

func (p *Pass) selectSeen(r *pass.Recorder, s *Scene, plan Plan) {
	p.eachSeen(s, plan, 0, func(seen *pass.List, in *pose.Pass, args vk.Args) {
		seen.Reset(r, "triangles before the light", pass.Guess(float64(pose.WorkloadOf(in.Placed, 1).Triangles)))
		args.Buffers["Seen"] = seen.Buffer
		r.DispatchThreads(spirv.SlicemapSelect, pass.Variant{}, args, in.Batches*spirv.Strip)
	})
	r.Mark("light's triangles")
}

// eachSeen visits the list of each layer and face, with the arguments that draw those of
// its triangles which have one of some tags.
func (p *Pass) eachSeen(s *Scene, plan Plan, tags uint32, visit func(*pass.List, *pose.Pass, vk.Args)) {
	for l, layer := range s.Groups {
		for face := range plan.Faces() {
			push := spirv.SliceDraw{Face: int32(face), Volumes: tags, Batches: uint32(layer.Pose.Batches)}
			args := vk.Args{Buffers: p.buffersOf(layer.Pose, p.tags[l]), Push: vk.BytesOf(&push)}
			args.Buffers["Seen"] = p.seen[l][face].Buffer
			visit(&p.seen[l][face], layer.Pose, args)
		}
	}
}

// DrawLayers draws the scene with a pipeline that reads the tags and the verdicts, and
// the other buffers.
func (p *Pass) DrawGroups(r *pass.Recorder, s *Scene, pipeline *vk.Pipeline, others pass.Buffers, canvas *vk.Canvas) {
	for l, layer := range s.Groups {
		buffers := p.buffersOf(layer.Pose, p.tags[l])
		maps.Copy(buffers, others)
		r.Draw(pipeline, vk.Args{Buffers: buffers}, canvas, 3*spirv.Strip*r.Pipelines.ItemsAThread(), layer.Pose.Batches)
	}
}

// Verdict is that on one caster.
type Verdict struct {
	Object    uint32
	Drawn     bool // nothing is known of one that misses the grid
	Lit       bool
	Intervals [][2]float64 // depths of the lens, at which receivers are in its volume
}

// Lens returns the one that depths are measured in.
func (v *Verdicts) Lens() Lens { return v.plan.Lens }

// List returns the casters' verdicts, by object.
func (v *Verdicts) List() []Verdict {
	list, stride := make([]Verdict, len(v.casters)), 1+v.plan.Words()
	for i, object := range v.casters {
		words := v.words[i*stride:][:stride]
		needs := func(slice int) bool { return words[1+slice/32]>>(slice%32)&1 != 0 }
		verdict := Verdict{Object: object, Drawn: v.drawn[object], Lit: words[0]&spirv.VerdictLit != 0}
		for slice := range v.plan.Slices {
			start, end := v.plan.SliceStart(nil, float64(slice)), v.plan.SliceStart(nil, float64(slice+1))
			if needs(slice) && slice > 0 && needs(slice-1) {
				verdict.Intervals[len(verdict.Intervals)-1][1] = end
			} else if needs(slice) {
				verdict.Intervals = append(verdict.Intervals, [2]float64{start, end})
			}
		}
		list[i] = verdict
	}
	return list
}
