package channel

import (
	"errors"
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	placeBytes = 8
	coarsest   = 8 // bits that values may lose
)

var rowNames = [2]string{"base's rows", "overlay's rows"}

// Pass holds the rows of one tree: first those of its base, then of its overlay.
type Pass struct {
	// Sampled says that fragments bring values in place of their triangles, and
	// that the largest win.
	Sampled bool

	Links  *vk.Buffer // at each brick's address, its first row
	Values *vk.Buffer // the rows
	Levels *vk.Buffer // at each node's and brick's address, a row and a count

	rows       [2]pass.Capacity
	overweight [2]pass.Capacity // the bits that the heaviest voxel must lose
	state      *vk.Buffer
	sums       *vk.Buffer
	terms      [2]*vk.Buffer
	allTerms   *vk.Buffer

	texels  *vk.Buffer
	version int

	lighting
}

// UploadTextures brings the device's textures up to date. It must come before the
// recording's other uses of the pass. It reports whether they have moved, so that every
// layer must be dressed again.
func (p *Pass) UploadTextures(r *pass.Recorder, lib *Library) (moved bool) {
	moved = p.texels == nil || p.version != lib.version
	if moved {
		r.Upload(&p.texels, "textures", vk.Bytes(lib.texels), make([]byte, 8)) // a mesh without one reads texel 0
	}
	p.version = lib.version
	return moved
}

// Looks returns the buffers in which a shader finds how a layer's triangles look.
func (p *Pass) MaterialBuffers(l *Group) pass.Buffers { return l.buffers(p.texels) }

// Cut clears the voxels of a layer's fragments where alpha masks have holes.
func (p *Pass) CutAlpha(r *pass.Recorder, l *Group) {
	l.Surface.Fragments.DispatchEach(r, spirv.ChannelCut, pass.Variant{}, vk.Args{Buffers: l.buffers(p.texels)})
	r.Mark("alpha cut")
}

// Record computes the rows of the bricks that the tree has just made, about so
// many, from the fragments of the layers.
func (p *Pass) Record(r *pass.Recorder, lib *Library, t *tree.Pass, voxels int, layers ...*Group) {
	which := int(pass.Bit(t.Overlaid()))
	overweight := &p.overweight[which]
	overweight.Size = max(overweight.Size, overweight.Used)
	if overweight.Size > coarsest {
		*overweight = pass.Capacity{}
		r.Fail(errors.New("one voxel holds tens of thousands of layers of triangles, too many to blend: use smaller voxels"))
	}
	p.reserve(r, lib, t, which, voxels)
	push := p.args(lib, which)
	push.EmissiveScale = lib.Scale(volume.Emissive)
	variant := pass.Variant{Mode: lib.mode}
	if lib.blends && lib.Has(volume.Albedo) {
		push.ClearSum, push.SumWords, variant.Mode = push.SumWords, push.SumWords+1, lib.mode|spirv.WithClear
	}
	push.SumWords += -push.SumWords % 4
	gather, resolve := spirv.ChannelGather, spirv.ChannelResolve
	if p.Sampled {
		gather, resolve, push.SumWords = spirv.ChannelGatherSamples, spirv.ChannelResolveSamples, spirv.SampleBytes
	}
	r.Upload(&p.terms[which], "channels", vk.Bytes(lib.terms(lib.user)))

	// The sums take more room than the rows, so they are made in rounds.
	most := r.Pipelines.Device.Info().Limits.StorageBytes
	if r.Arena.Limit > 0 {
		most = min(most, r.Arena.Limit/SumsShare)
	}
	sumBytes := 4 * int(push.SumWords)
	round := min(int(push.Rows), max(int(most)/sumBytes, 64))
	r.Extend(&p.sums, "voxels' sums", round*sumBytes, 0)

	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Pool": t.Pool, "Cells": t.NewCells().Buffer, "Links": p.Links, "State": p.state, "Places": p.places,
		"Sums": p.sums, "SumsByFour": p.sums, "Values": p.Values, "Terms": p.terms[which],
	}}
	t.NewCells().DispatchEach(r, spirv.ChannelNumber, pass.Variant{Mode: int(pass.Bit(lib.Lit())) * spirv.WithPlaces}, args)
	if !p.Sampled { // a sample is one voxel, so there is nothing to sort by
		for _, l := range layers {
			l.sort(r)
		}
	}
	r.Mark("channel rows")
	sum := func() {
		r.Fill(p.sums, 0, int(push.Summed)*sumBytes, 0)
		for _, l := range layers {
			maps.Copy(args.Buffers, l.buffers(p.texels))
			l.Surface.Fragments.DispatchEach(r, gather, variant, args)
		}
		r.Mark("channel sums")
		r.DispatchThreads(resolve, variant, args, pass.CeilDiv(int(push.Summed), spirv.Strip*r.Pipelines.ItemsAThread())*spirv.Strip)
		r.Mark("channel values")
	}
	for skipped := 0; skipped < int(push.Rows); skipped += round {
		push.Skipped = uint32(skipped)
		push.Summed = uint32(min(round, int(push.Rows)-skipped))
		// Heavy voxels are summed again, with fewer bits.
		for lostBits := range overweight.Size + 1 {
			push.Coarseness = int32(lostBits)
			sum()
		}
	}
	r.Expect(&p.rows[which], p.state, spirv.ChannelStateRows+4*which)
	overweight.Secondary = true
	r.Expect(overweight, p.state, spirv.ChannelStateOverweight+4*which)
}

// SumsShare is the part of a limited memory, one in so many, that the sums may take.
const SumsShare = 4

func (p *Pass) reserve(r *pass.Recorder, lib *Library, t *tree.Pass, which, voxels int) {
	rowBytes, kept := lib.Stored.RowBytes(), which*p.rows[0].Size
	most := int(r.Pipelines.Device.Info().Limits.StorageBytes)/max(rowBytes, placeBytes) - kept - 64
	rows := kept + p.rows[which].Plan(r.Pipelines, rowNames[which], voxels, most) + 64 // a brick that did not fit points at row 0
	r.Extend(&p.Values, "channels' values", rows*rowBytes, kept*rowBytes)
	r.Extend(&p.Links, "bricks' rows", 4*t.Cells(), which*p.Links.Size())
	r.Extend(&p.places, "voxels' places", int(pass.Bit(lib.Lit()))*rows*placeBytes, which*p.places.Size())
	r.Reserve(&p.state, "channels' state", spirv.ChannelStateBytes)
	if which == 0 {
		r.Zero(p.state)
	}
	r.Fill(p.state, spirv.ChannelStateRows+4*which, 4, 0)
	r.Fill(p.state, spirv.ChannelStateOverweight+4*which, 4, 0)
}

func (p *Pass) args(lib *Library, which int) spirv.ChannelArgs {
	push := lib.args
	push.Counter, push.FirstRow, push.Rows = uint32(which), uint32(which*p.rows[0].Size), uint32(p.rows[which].Size)
	return push
}

// Filter gives every brick and node the blend of its voxels' rows.
func (p *Pass) BuildLevels(r *pass.Recorder, lib *Library, t *tree.Pass) {
	terms := lib.terms(lib.Layout)
	r.Upload(&p.allTerms, "channels", vk.Bytes(terms))
	r.Reserve(&p.Levels, "nodes' values", t.Cells()*(lib.Stored.RowBytes()+4))
	r.Zero(p.Levels)
	push := lib.args
	push.Terms = uint32(len(terms))
	levels := t.Walk(r, false)
	for level := range levels {
		push.Level = int32(level)
		levels[level].DispatchEach(r, spirv.ChannelFilter, pass.Variant{}, vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
			"Blocks": levels[level].Buffer, "Pool": t.Pool, "Levels": p.Levels, "Links": p.Links, "Values": p.Values, "Terms": p.allTerms,
		}})
	}
	r.Mark("channel levels")
}
