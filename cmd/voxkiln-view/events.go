//go:build cgo

package main

import (
	"image"
	"slices"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// keyNames has the viewer's names for the keys that are not letters.
var keyNames = map[glfw.Key]string{
	glfw.KeySpace:  "space",
	glfw.KeyEscape: "escape",
	glfw.KeyLeft:   "left",
	glfw.KeyRight:  "right",
	glfw.KeyUp:     "up",
	glfw.KeyDown:   "down",

	glfw.KeyLeftShift:  "shift",
	glfw.KeyRightShift: "shift",
}

// forwardEvents has GLFW pass the window's events on to its input.
func (w *window) forwardEvents() {
	w.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { w.onResize() })
	w.SetContentScaleCallback(func(*glfw.Window, float32, float32) { w.onResize() })
	w.SetIconifyCallback(func(*glfw.Window, bool) { w.onResize() })
	w.SetRefreshCallback(func(*glfw.Window) { w.input.Expose() })
	w.SetDropCallback(func(_ *glfw.Window, paths []string) { w.input.Open(slices.Clone(paths)) })
	w.SetScrollCallback(func(_ *glfw.Window, _, notches float64) { w.input.Zoom(notches) })
	w.SetCursorPosCallback(w.onCursorMove)
	w.SetKeyCallback(w.onKey)
	w.cursorX, w.cursorY = w.GetCursorPos()
}

func (w *window) onKey(_ *glfw.Window, key glfw.Key, scancode int, action glfw.Action, modifiers glfw.ModifierKey) {
	if action == glfw.Release { // GLFW also releases every key when the window loses the focus
		w.onKeyRelease(key)
		return
	}
	// Only the keys that move the cutting plane repeat while they are held.
	repeats := action == glfw.Repeat && (key == glfw.KeyLeft || key == glfw.KeyRight)
	if action != glfw.Press && !repeats {
		return
	}
	isShortcut := modifiers&(glfw.ModAlt|glfw.ModSuper) != 0
	if isShortcut {
		return
	}
	shift := modifiers&glfw.ModShift != 0
	name := keyName(key, scancode)
	if modifiers&glfw.ModControl != 0 {
		w.input.ControlKey(name, shift)
		return
	}
	w.heldKeys[key] = name
	w.input.Key(name, shift)
}

func (w *window) onKeyRelease(key glfw.Key) {
	name, isHeld := w.heldKeys[key]
	if isHeld {
		delete(w.heldKeys, key)
		w.input.Release(name)
	}
}

// keyName returns the viewer's name for a key: the letter that the keyboard's layout puts
// on it. If that is not a Latin letter, it is the letter at that place on a US keyboard.
func keyName(key glfw.Key, scancode int) string {
	if key == glfw.KeyUnknown {
		return ""
	}
	if name, found := keyNames[key]; found {
		return name
	}
	name := glfw.GetKeyName(key, scancode)
	isASCII := len(name) == 1
	if !isASCII && key >= glfw.KeyA && key <= glfw.KeyZ {
		return string(rune('a' + key - glfw.KeyA))
	}
	return name
}

func (w *window) onResize() {
	size := image.Pt(w.GetFramebufferSize())
	if w.GetAttrib(glfw.Iconified) == glfw.True {
		size = image.Point{}
	}
	contentScale, _ := w.GetContentScale()
	w.input.Resize(size, float64(contentScale))
}

func (w *window) onCursorMove(_ *glfw.Window, x, y float64) {
	// The cursor is in screen units, which on some systems are several pixels each.
	widthInPixels, _ := w.GetFramebufferSize()
	widthInUnits, _ := w.GetSize()
	pixelsPerUnit := float64(widthInPixels) / float64(max(widthInUnits, 1))
	right := pixelsPerUnit * (x - w.cursorX)
	down := pixelsPerUnit * (y - w.cursorY)
	w.cursorX, w.cursorY = x, y

	switch {
	case w.captured:
		if w.GetAttrib(glfw.Focused) == glfw.True { // without the focus, the pointer is free
			w.input.Look(right, down)
		}
	case w.isHeld(glfw.MouseButtonLeft):
		w.input.Orbit(right, down)
	case w.isHeld(glfw.MouseButtonRight), w.isHeld(glfw.MouseButtonMiddle):
		w.input.Pan(right, down)
	}
}

func (w *window) isHeld(button glfw.MouseButton) bool {
	return w.GetMouseButton(button) == glfw.Press
}
