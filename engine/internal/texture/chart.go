package texture

import (
	"image"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// This file lays charts out as shaders/channel/texture.glsl reads them. A chart has no absolute
// address in it, so it can be copied anywhere.

func packSize(size image.Point) uint32 { return packHalves(uint32(size.X), uint32(size.Y)) }

// tileFlagsOf returns the flags that the chart of a crop has in its header.
func tileFlagsOf(c crop) (flags uint32) {
	if c.spans[0].tiles {
		flags |= spirv.ChartTilesU
	}
	if c.spans[1].tiles {
		flags |= spirv.ChartTilesV
	}
	return flags
}

// tileFlagsIn returns those of the chart that texels start with.
func tileFlagsIn(texels []texel) uint32 { return texels[0][0] &^ spirv.ChartLevels }

// lengthOfChart returns how many texels appendChart adds, for a finest level of some size.
func lengthOfChart(size image.Point) int {
	length := 1 + 1 + areaOf(size)
	for areaOf(size) > 1 {
		size = halved(size, 1)
		length += 1 + areaOf(size)
	}
	return length
}

// appendChart appends a chart to texels: a header, a table of its levels, and their texels.
func appendChart(texels []texel, tileFlags uint32, levels []level) []texel {
	texels = append(texels, texel{tileFlags | uint32(len(levels)), packSize(levels[0].size)})
	offset := 1 + len(levels)
	for _, l := range levels {
		texels = append(texels, texel{uint32(offset), packSize(l.size)})
		offset += len(l.texels)
	}
	for _, l := range levels {
		texels = append(texels, l.texels...)
	}
	return texels
}

// levelsOf returns the levels of the chart that texels start with.
func levelsOf(texels []texel) []level {
	levels := make([]level, texels[0][0]&spirv.ChartLevels)
	for i := range levels {
		offset, packedSize := texels[1+i][0], texels[1+i][1]
		size := image.Pt(int(packedSize&0xffff), int(packedSize>>16))
		levels[i] = level{size: size, texels: texels[offset:][:areaOf(size)]}
	}
	return levels
}

// whiteChart returns the chart of a mesh without a texture.
func whiteChart() []texel {
	white := level{size: image.Pt(1, 1), texels: []texel{{^uint32(0), ^uint32(0)}}}
	return appendChart(nil, 0, []level{white})
}
