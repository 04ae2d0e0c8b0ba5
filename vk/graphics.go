package vk

import (
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Graphics describes a pipeline that draws triangle lists, both sides of them.
// It has no vertex input: the vertex shader reads what it needs from buffers.
type Graphics struct {
	Vertex, Fragment []byte
	Geometry         []byte   // optional; needs [Features.GeometryShaders]
	Constants        []uint32 // specialization constants by id, for every stage

	// Formats are those of the canvases that it draws to. With a depth among
	// them, the nearest fragment wins.
	Formats []Format

	// KeepMax blends by keeping the larger value of each component.
	KeepMax bool
}

// NewGraphics compiles a pipeline that draws.
func (d *Device) NewGraphics(g Graphics) (*Pipeline, error) {
	stages := []stage{{raw.ShaderStageVertexBit, g.Vertex}, {raw.ShaderStageFragmentBit, g.Fragment}}
	if g.Geometry != nil {
		stages = append(stages, stage{raw.ShaderStageGeometryBit, g.Geometry})
	}
	return d.newPipeline(raw.PipelineBindPointGraphics, stages, g.Constants, func(p *Pipeline, infos []raw.PipelineShaderStageCreateInfo) error {
		info := g.fixedState()
		info.StageCount, info.Stages, info.Layout = uint32(len(infos)), &infos[0], p.layout
		if err := d.createRenderPass(g.Formats, &info.RenderPass); err != nil {
			return err
		}
		defer d.api.DestroyRenderPass(d.handle, info.RenderPass)
		return d.api.CreateGraphicsPipelines(d.handle, d.cache.handle, 1, &info, &p.handle)
	})
}

func (g Graphics) fixedState() raw.GraphicsPipelineCreateInfo {
	var blends []raw.PipelineColorBlendAttachmentState
	depth := &raw.PipelineDepthStencilStateCreateInfo{DepthCompareOp: raw.CompareOpLess}
	for _, format := range g.Formats {
		if format.isDepth() {
			depth.DepthTestEnable, depth.DepthWriteEnable = 1, 1
			continue
		}
		blends = append(blends, raw.PipelineColorBlendAttachmentState{
			BlendEnable:    bool32(g.KeepMax),
			ColorBlendOp:   raw.BlendOpMax,
			AlphaBlendOp:   raw.BlendOpMax,
			ColorWriteMask: raw.ColorComponentRBit | raw.ColorComponentGBit | raw.ColorComponentBBit | raw.ColorComponentABit,
		})
	}
	dynamic := []raw.DynamicState{raw.DynamicStateViewport, raw.DynamicStateScissor}
	return raw.GraphicsPipelineCreateInfo{
		VertexInputState:   &raw.PipelineVertexInputStateCreateInfo{},
		InputAssemblyState: &raw.PipelineInputAssemblyStateCreateInfo{Topology: raw.PrimitiveTopologyTriangleList},
		ViewportState:      &raw.PipelineViewportStateCreateInfo{ViewportCount: 1, ScissorCount: 1},
		RasterizationState: &raw.PipelineRasterizationStateCreateInfo{LineWidth: 1},
		MultisampleState:   &raw.PipelineMultisampleStateCreateInfo{RasterizationSamples: raw.SampleCount1Bit},
		DepthStencilState:  depth,
		ColorBlendState:    &raw.PipelineColorBlendStateCreateInfo{AttachmentCount: uint32(len(blends)), Attachments: unsafe.SliceData(blends)},
		DynamicState:       &raw.PipelineDynamicStateCreateInfo{DynamicStateCount: uint32(len(dynamic)), DynamicStates: &dynamic[0]},
	}
}
