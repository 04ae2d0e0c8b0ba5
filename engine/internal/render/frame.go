package render

import (
	"cmp"
	"context"
	"maps"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// pixelCost is what shading one sample may cost, as package pass counts it.
const pixelCost = 3 * time.Microsecond

// Frame is a picture that is being recorded: all that a view has to work with.
type Frame struct {
	*Renderer
	Options
	Subject *Subject
	Shot    spirv.Shot // of the current sample, as shaders have it in Shots

	ctx          context.Context
	shadedPixels int  // since the last wait for the device
	complete     bool // every submission so far has had room
	timings      []vk.Timing
	verdicts     *slicemap.Verdicts
}

// State returns a view's own T, which starts as zero and is kept from picture to
// picture. Buffers that f reserves in it are freed with the renderer.
func State[T any](f *Frame) *T {
	key := stateKey((*T)(nil))
	if f.states[key] == nil {
		f.states[key] = new(T)
	}
	return f.states[key].(*T)
}

// stateKey is a nil pointer, whose type alone matters.
type stateKey any

func (f *Frame) shows(part Parts) bool { return f.Parts&part != 0 }

// Shade runs shader, which must include pixel.glsl, on every pixel, a band of rows at a time. mode
// is the view's variant, whose own bits start at [spirv.ViewVariant]. args need not have the
// renderer's own buffers.
func (f *Frame) Shade(shader spirv.Shader, mode int, args vk.Args) {
	pipeline := f.Compute(shader, pass.Variant{Mode: mode | int(f.Parts)})
	f.ShadeWith(pipeline, args)
	f.Mark("rays")
}

// ShadeWith is [Frame.Shade] for p, a pipeline that the view has made itself.
func (f *Frame) ShadeWith(p *vk.Pipeline, args vk.Args) { f.shadeRows(p, args, 0, f.Height) }

// shadeRows shades the rows from start, a multiple of [spirv.Square], up to end.
func (f *Frame) shadeRows(p *vk.Pipeline, args vk.Args, start, end int) {
	buffers := f.pixelBuffers()
	maps.Copy(buffers, args.Buffers)
	args.Buffers = buffers

	mostPixels := f.pixelsPerWait()
	bandRows := max(mostPixels/f.Width/spirv.Square, 1) * spirv.Square
	for first := start; first < end; first += bandRows {
		rows := min(bandRows, end-first)
		pixels := rows * f.Width
		if f.shadedPixels > 0 && f.shadedPixels+pixels > mostPixels {
			f.Mark("rays")
			f.Flush()
		}
		f.shadeBand(p, args, first, rows)
		f.shadedPixels += pixels
	}
}

// shadeBand shades so many rows from firstRow on, in as many submissions as that takes.
func (f *Frame) shadeBand(p *vk.Pipeline, args vk.Args, firstRow, rows int) {
	f.Label("pixels")
	cost := pixelCost * time.Duration(rows*f.Width*pass.RayWeight(f.Subject.Grid.Dims))
	f.InChunks(pass.CeilDiv(rows, spirv.Square), cost, func(first, count int) {
		f.Fill(f.shots, spirv.ShotFirstRow, wordBytes, uint32(firstRow+first*spirv.Square))
		f.Dispatch(p, args, pass.CeilDiv(f.Width, spirv.Square), count)
	})
}

// pixelsPerWait returns about how many pixels are shaded before the host waits for the device.
// That lets a cancellation be felt soon.
func (f *Frame) pixelsPerWait() int {
	if f.Pipelines.OnCPU() {
		return 1 << 17
	}
	return 1 << 20
}

// pixelBuffers returns the buffers that every view's shader may read.
func (f *Frame) pixelBuffers() pass.Buffers {
	s := f.Subject
	return pass.Buffers{
		"Shots":   f.shots,
		"Film":    f.film,
		"Ambient": f.orStandIn(f.ambient),
		"Surfels": f.orStandIn(f.surfels),
		"Pool":    s.Tree.Pool,
		"Surface": cmp.Or(s.Surface, s.Tree.Pool),
		"Links":   f.orStandIn(s.Links),
		"Values":  f.orStandIn(s.Values),
	}
}

// orStandIn returns b, or if that is nil, another buffer for a shader to bind but not read.
func (f *Frame) orStandIn(b *vk.Buffer) *vk.Buffer { return cmp.Or(b, f.Subject.Tree.Pool) }

// Flush runs what has been recorded, waits for it, and starts another submission. A failure or a
// cancellation stops that next one.
func (f *Frame) Flush() {
	err := f.submitAndWait()
	f.Begin()
	f.Fail(cmp.Or(err, f.ctx.Err()))
	f.Mark("start")
}

func (f *Frame) submitAndWait() error {
	if err := f.Submit(); err != nil {
		return err
	}
	complete, err := f.Finish()
	if err != nil {
		return err
	}
	f.complete = f.complete && complete
	f.shadedPixels = 0
	f.timings = append(f.timings, f.Timings()...)
	return nil
}
