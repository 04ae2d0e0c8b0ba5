package vk

import "github.com/voxkiln/voxkiln/vk/internal/raw"

// debugUtilsExtension gives names and labels to tools such as RenderDoc, and to the
// validation layer. Without it, the functions of this file do nothing.
const debugUtilsExtension = "VK_EXT_debug_utils"

func (d *Device) setName(kind raw.ObjectType, handle uint64, name string) {
	if !d.api.HasDebugUtils() {
		return
	}
	info := raw.DebugUtilsObjectNameInfoEXT{ObjectType: kind, ObjectHandle: handle, ObjectName: raw.CString(name)}
	_ = d.api.SetDebugUtilsObjectNameEXT(d.handle, &info) // the object works without a name
}

// SetName gives the pipeline a name for debuggers, such as that of its shader's file. Call
// it before the pipeline is used.
func (p *Pipeline) SetName(name string) {
	if p == nil || p.device == nil {
		return
	}
	p.device.setName(raw.ObjectTypePipeline, uint64(p.handle), name)
}

// Label has debuggers show the following commands as a group with the given name. The group
// ends at the next call, or with the recording. An empty name only ends it.
func (c *Commands) Label(name string) {
	c.requireRecording()
	if c.err != nil || name == c.label {
		return
	}
	c.closeLabel()
	c.label = name
	c.openLabel()
}

func (c *Commands) openLabel() {
	if c.label == "" || !c.api.HasDebugUtils() {
		return
	}
	c.api.CmdBeginDebugUtilsLabelEXT(c.recording, &raw.DebugUtilsLabelEXT{LabelName: raw.CString(c.label)})
	c.labelIsOpen = true
}

func (c *Commands) closeLabel() {
	if !c.labelIsOpen || c.recording == 0 {
		return
	}
	c.api.CmdEndDebugUtilsLabelEXT(c.recording)
	c.labelIsOpen = false
}
