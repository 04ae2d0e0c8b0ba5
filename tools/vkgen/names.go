package main

import (
	"slices"
	"strings"
	"unicode"
)

var builtins = map[string]string{
	"void": "byte", "char": "byte", "float": "float32", "size_t": "uintptr",
	"uint8_t": "uint8", "int32_t": "int32", "uint32_t": "uint32", "uint64_t": "uint64",
	"VkBool32": "uint32", "VkDeviceSize": "uint64", "VkSampleMask": "uint32",
	"VkAllocationCallbacks": "byte", // always nil
}

// builtin returns the Go type for a C type that needs no declaration.
func builtin(name string) string {
	if strings.HasPrefix(name, "PFN_") {
		return "uintptr"
	}
	return builtins[name]
}

func typeName(name string) string {
	if plain := builtin(name); plain != "" {
		return plain
	}
	return strings.Replace(strings.TrimPrefix(name, "Vk"), "FlagBits", "Flags", 1)
}

// goType returns the Go type with the layout of f.
func (a *api) goType(f field) string {
	name := strings.Repeat("*", f.pointers()) + typeName(f.Type)
	if f.Type == "void" && f.pointers() > 0 {
		name = strings.Repeat("*", f.pointers()-1) + "unsafe.Pointer"
	}
	if f.Name == "pUserData" || f.Type == "CAMetalLayer" {
		name = "uintptr" // C keeps it, so it must not be a Go pointer
	}
	length := f.length()
	if length == "" {
		return name
	}
	constants := a.values["API Constants"]
	if i := slices.IndexFunc(constants, func(e enum) bool { return e.Name == length }); i >= 0 {
		length = constants[i].Value
	}
	return "[" + length + "]" + name
}

// memberName turns pQueuePriorities into QueuePriorities.
func memberName(name string) string {
	if bare := strings.TrimLeft(name, "p"); bare != "" && unicode.IsUpper(rune(bare[0])) {
		return bare
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// constantName turns VK_FORMAT_R32_UINT into FormatR32Uint.
func constantName(name string) string {
	var out strings.Builder
	for _, word := range strings.Split(name, "_")[1:] {
		if word == "KHR" || word == "EXT" || strings.ContainsAny(word, "0123456789") {
			out.WriteString(word)
		} else {
			out.WriteString(word[:1] + strings.ToLower(word[1:]))
		}
	}
	return out.String()
}
