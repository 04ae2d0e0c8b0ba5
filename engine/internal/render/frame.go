package render

import (
	"cmp"
	"context"
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// bandPixels returns about how many pixels one submission shades. That keeps it far
// below a driver's watchdog, and lets a cancellation be felt soon.
func (f *Frame) bandPixels() int {
	if f.Pipelines.OnCPU() {
		return 1 << 17
	}
	return 1 << 20
}

// Frame is a picture that is being recorded: all that a view has to work with.
type Frame struct {
	*Renderer
	Options
	Subject *Subject
	Shot    spirv.Shot // of the sample at hand, as shaders have it in Shots

	ctx      context.Context
	shaded   int // pixels in this submission
	complete bool
	timings  []vk.Timing
	verdicts *slicemap.Verdicts
}

// State returns a view's own T, which starts as zero and is kept from picture to
// picture. Buffers that the frame reserves in it are freed with the renderer.
func State[T any](f *Frame) *T {
	key := stateKey((*T)(nil))
	if f.states[key] == nil {
		f.states[key] = new(T)
	}
	return f.states[key].(*T)
}

// stateKey is a nil pointer, whose type alone matters.
type stateKey any

// Shade runs a shader that includes pixel.glsl on every pixel, a band of rows at a time.
// The mode's bits start at [spirv.ViewVariant]. The renderer's own buffers need not be given.
func (f *Frame) Shade(shader spirv.Shader, mode int, args vk.Args) {
	f.ShadeWith(f.Compute(shader, pass.Variant{Mode: mode | int(f.Parts)}), args)
	f.Mark("rays")
}

// ShadeWith is [Frame.Shade] for a pipeline of the view's own.
func (f *Frame) ShadeWith(p *vk.Pipeline, args vk.Args) { f.shadeRows(p, args, 0, f.Height) }

// shadeRows shades the rows from a multiple of [spirv.Square] up to an end.
func (f *Frame) shadeRows(p *vk.Pipeline, args vk.Args, start, end int) {
	s := f.Subject
	buffers := pass.Buffers{
		"Shots": f.shots, "Film": f.film, "Pool": s.Tree.Pool, "Ambient": f.orStandIn(f.ambient), "Surfels": f.orStandIn(f.surfels),
		"Surface": cmp.Or(s.Surface, s.Tree.Pool), "Links": f.orStandIn(s.Links), "Values": f.orStandIn(s.Values),
	}
	maps.Copy(buffers, args.Buffers)
	band := max(f.bandPixels()/f.Width/spirv.Square, 1) * spirv.Square
	for first := start; first < end; first += band {
		rows := min(band, end-first)
		if f.shaded+rows*f.Width > f.bandPixels() && f.shaded > 0 {
			f.Mark("rays")
			f.Flush()
		}
		f.Fill(f.shots, spirv.ShotFirstRow, 4, uint32(first))
		f.Dispatch(p, vk.Args{Buffers: buffers, Push: args.Push}, pass.CeilDiv(f.Width, spirv.Square), pass.CeilDiv(rows, spirv.Square))
		f.shaded += rows * f.Width
	}
}

// orStandIn gives a shader something to bind in place of a buffer that it will not read.
func (f *Frame) orStandIn(b *vk.Buffer) *vk.Buffer { return cmp.Or(b, f.Subject.Tree.Pool) }

// Flush runs what has been recorded, waits for it, and starts another submission.
func (f *Frame) Flush() {
	err := f.finish()
	f.Begin()
	f.Fail(cmp.Or(err, f.ctx.Err()))
	f.Mark("start")
}

func (f *Frame) finish() error {
	if err := f.Submit(); err != nil {
		return err
	}
	complete, err := f.Finish()
	f.complete, f.shaded, f.timings = f.complete && complete, 0, append(f.timings, f.Timings()...)
	return err
}

func (f *Frame) record(first int) {
	f.Mark("start")
	pixels := f.Width * f.Height
	f.Reserve(&f.shots, "camera's values", spirv.ShotBytes)
	f.Reserve(&f.film, "picture's samples", pixels*sampleBytes)
	if f.View.Lit {
		f.Reserve(&f.ambient, "picture's samples", pixels*sampleBytes)
	}
	if f.Parts&Mesh != 0 {
		f.Reserve(&f.surfels, "picture's triangles", pixels*sampleBytes)
	}
	for sample := first; sample < first+f.Samples && f.Err() == nil; sample++ {
		aim(&f.Shot, f.Camera, sample)
		f.Write(f.shots, 0, vk.BytesOf(&f.Shot))
		if sample == first && f.View.Prepare != nil {
			f.View.Prepare(f)
		}
		if f.Parts&Mesh != 0 {
			f.drawMesh()
		}
		f.View.Sample(f)
	}
	if f.Err() != nil {
		return
	}
	// Up to here the last picture is whole, and from here on nothing calls this one off.
	f.ctx = context.WithoutCancel(f.ctx)
	f.Reserve(&f.Pixels, "picture's pixels", pixels*4)
	develop := f.Compute(spirv.RenderDevelop, pass.Variant{Mode: int(pass.Bit(f.View.Lit)) * spirv.DevelopLit})
	f.ShadeWith(develop, vk.Args{Buffers: pass.Buffers{"Exposed": f.film, "Picture": f.Pixels}})
	f.Mark("develop")
}
