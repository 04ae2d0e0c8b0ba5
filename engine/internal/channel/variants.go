package channel

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// soleVariant returns the variant of sole.comp.
func (l *Library) soleVariant() pass.Variant {
	variant := pass.Variant{Mode: l.mode}
	if l.Crisp {
		variant.Mode |= spirv.WithCrisp
	}
	return variant
}

// sumVariant returns the variant of gather.comp and resolve.comp. Its mode is 0 if there is nothing to sum.
func (l *Library) sumVariant() pass.Variant {
	variant := pass.Variant{Mode: l.mode}
	if l.alphaBlends && l.mode&spirv.WithAlbedo != 0 {
		variant.Mode |= spirv.WithClear
	}
	return variant
}

// CompileAhead starts on the largest pipelines that [Pass.Record] will need.
func (p *Pass) CompileAhead(pipelines *pass.Pipelines, lib *Library) {
	if p.Sampled {
		return
	}
	pipelines.CompileAhead(spirv.ChannelSole, lib.soleVariant())
	if variant := lib.sumVariant(); variant.Mode != 0 {
		pipelines.CompileAhead(spirv.ChannelGather, variant)
	}
}
