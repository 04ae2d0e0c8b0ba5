package vk

import (
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Graphics describes a pipeline that draws triangle lists, without culling either side.
// It has no vertex input: the vertex shader reads what it needs from buffers.
type Graphics struct {
	// Vertex and Fragment are the SPIR-V of the two shaders that every pipeline needs.
	Vertex, Fragment []byte

	// Geometry, unless nil, is the SPIR-V of a geometry shader. It needs
	// [Features.GeometryShaders].
	Geometry []byte

	// Constants holds the specialization constants of every stage, indexed by their ids.
	Constants []uint32

	// Formats are the image formats of the canvases that the pipeline draws to. With a
	// depth format among them, the nearest fragment wins.
	Formats []Format

	// KeepMax blends by keeping the larger value of each component. Without it, a
	// fragment replaces the pixel.
	KeepMax bool
}

// NewGraphics compiles the pipeline that g describes. The caller must release it.
func (d *Device) NewGraphics(g Graphics) (*Pipeline, error) {
	shaders := []shader{
		{stage: raw.ShaderStageVertexBit, code: g.Vertex},
		{stage: raw.ShaderStageFragmentBit, code: g.Fragment},
	}
	if g.Geometry != nil {
		shaders = append(shaders, shader{stage: raw.ShaderStageGeometryBit, code: g.Geometry})
	}
	return d.newPipeline(raw.PipelineBindPointGraphics, shaders, g.Constants, g.link)
}

func (g Graphics) link(p *Pipeline, stages []raw.PipelineShaderStageCreateInfo) error {
	d := p.device
	info := g.fixedState()
	info.StageCount = uint32(len(stages))
	info.Stages = &stages[0]
	info.Layout = p.layout
	// Any compatible render pass will do, and the pipeline does not need it afterwards.
	if err := d.createRenderPass(g.Formats, &info.RenderPass); err != nil {
		return err
	}
	defer d.api.DestroyRenderPass(d.handle, info.RenderPass)
	return d.api.CreateGraphicsPipelines(d.handle, d.cache.handle, 1, &info, &p.handle)
}

// fixedState returns the state of the fixed-function stages.
func (g Graphics) fixedState() raw.GraphicsPipelineCreateInfo {
	const allComponents = raw.ColorComponentRBit | raw.ColorComponentGBit |
		raw.ColorComponentBBit | raw.ColorComponentABit
	var blends []raw.PipelineColorBlendAttachmentState
	depth := &raw.PipelineDepthStencilStateCreateInfo{DepthCompareOp: raw.CompareOpLess}
	for _, format := range g.Formats {
		if format.isDepth() {
			depth.DepthTestEnable = 1
			depth.DepthWriteEnable = 1
			continue
		}
		blends = append(blends, raw.PipelineColorBlendAttachmentState{
			BlendEnable:    bool32(g.KeepMax),
			ColorBlendOp:   raw.BlendOpMax,
			AlphaBlendOp:   raw.BlendOpMax,
			ColorWriteMask: allComponents,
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
		ColorBlendState: &raw.PipelineColorBlendStateCreateInfo{
			AttachmentCount: uint32(len(blends)),
			Attachments:     unsafe.SliceData(blends),
		},
		DynamicState: &raw.PipelineDynamicStateCreateInfo{
			DynamicStateCount: uint32(len(dynamic)),
			DynamicStates:     &dynamic[0],
		},
	}
}
