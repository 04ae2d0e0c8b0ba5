package render

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// record records the whole picture. Its samples start at index first, and are added to those that
// are on the film.
func (f *Frame) record(first int) {
	f.Mark("start")
	f.reserveFilm()
	for sample := first; sample < first+f.Samples && f.Err() == nil; sample++ {
		aim(&f.Shot, f.Camera, sample)
		f.Write(f.shots, 0, vk.BytesOf(&f.Shot))
		if sample == first && f.View.Prepare != nil {
			f.View.Prepare(f)
		}
		if f.shows(Mesh) {
			f.drawMesh()
		}
		f.View.Sample(f)
	}
	if f.Err() != nil {
		return
	}

	// Up to here Pixels still holds the last picture. Developing overwrites that, so it must not
	// be cancelled halfway.
	f.ctx = context.WithoutCancel(f.ctx)
	f.develop()
	if len(f.Tint) > 0 {
		f.tint()
	}
}

func (f *Frame) reserveFilm() {
	bytes := f.Width * f.Height * sampleBytes
	f.Reserve(&f.shots, "camera's values", spirv.ShotBytes)
	f.Reserve(&f.film, "picture's samples", bytes)
	if f.View.Lit {
		f.Reserve(&f.ambient, "picture's samples", bytes)
	}
	if f.shows(Mesh) {
		f.reserveSurfels()
	}
}

// develop turns the samples on the film into the picture's pixels.
func (f *Frame) develop() {
	const pixelBytes = 4
	f.Reserve(&f.Pixels, "picture's pixels", f.Width*f.Height*pixelBytes)
	var variant pass.Variant
	if f.View.Lit {
		variant.Mode = spirv.DevelopLit
	}
	pipeline := f.Compute(spirv.RenderDevelop, variant)
	f.ShadeWith(pipeline, vk.Args{Buffers: pass.Buffers{"Exposed": f.film, "Picture": f.Pixels}})
	f.Mark("develop")
}
