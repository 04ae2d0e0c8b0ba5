//go:build cgo

package main

import (
	"image"
	"slices"

	"github.com/go-gl/glfw/v3.3/glfw"
)

var keyNames = map[glfw.Key]string{
	glfw.KeySpace: "space", glfw.KeyEscape: "escape", glfw.KeyLeft: "left", glfw.KeyRight: "right", glfw.KeyUp: "up", glfw.KeyDown: "down",
}

func (w *window) listen() {
	w.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { w.resized() })
	w.SetContentScaleCallback(func(*glfw.Window, float32, float32) { w.resized() })
	w.SetIconifyCallback(func(*glfw.Window, bool) { w.resized() })
	w.SetRefreshCallback(func(*glfw.Window) { w.input.Expose() })
	w.SetDropCallback(func(_ *glfw.Window, paths []string) { w.input.Open(slices.Clone(paths)) })
	w.SetScrollCallback(func(_ *glfw.Window, _, notches float64) { w.input.Zoom(notches) })
	w.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) { w.moved(x, y) })
	w.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, scancode int, action glfw.Action, held glfw.ModifierKey) {
		repeats := action == glfw.Repeat && (key == glfw.KeyLeft || key == glfw.KeyRight)
		if (action == glfw.Press || repeats) && held&(glfw.ModControl|glfw.ModAlt|glfw.ModSuper) == 0 {
			w.input.Key(nameOf(key, scancode), held&glfw.ModShift != 0)
		}
	})
	w.pointer[0], w.pointer[1] = w.GetCursorPos()
}

// nameOf goes by the letter on a key, or by its place if that is not a Latin one.
func nameOf(key glfw.Key, scancode int) string {
	if key == glfw.KeyUnknown || keyNames[key] != "" {
		return keyNames[key]
	}
	name := glfw.GetKeyName(key, scancode)
	if len(name) != 1 && key >= glfw.KeyA && key <= glfw.KeyZ {
		return string(rune('a' + key - glfw.KeyA))
	}
	return name
}

func (w *window) resized() {
	size := image.Pt(w.GetFramebufferSize())
	if w.GetAttrib(glfw.Iconified) == glfw.True {
		size = image.Point{}
	}
	density, _ := w.GetContentScale()
	w.input.Resize(size, float64(density))
}

func (w *window) moved(x, y float64) {
	// The pointer is in screen units, which on some systems are several pixels.
	pixels, _ := w.GetFramebufferSize()
	units, _ := w.GetSize()
	scale := float64(pixels) / float64(max(units, 1))
	right, down := scale*(x-w.pointer[0]), scale*(y-w.pointer[1])
	w.pointer = [2]float64{x, y}
	held := func(button glfw.MouseButton) bool { return w.GetMouseButton(button) == glfw.Press }
	if held(glfw.MouseButtonLeft) {
		w.input.Orbit(right, down)
	} else if held(glfw.MouseButtonRight) || held(glfw.MouseButtonMiddle) {
		w.input.Pan(right, down)
	}
}
