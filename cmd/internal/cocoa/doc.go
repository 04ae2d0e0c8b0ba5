// Package cocoa gives a window on macOS a layer that Vulkan can draw to.
//
// GLFW could do that too, but it would look for the Vulkan loader by itself, and in fewer
// places than package vk. On other systems this package is empty.
package cocoa
