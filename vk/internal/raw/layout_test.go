package raw

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func compileAssertions(expected map[string]uintptr) ([]byte, error) {
	var source strings.Builder
	source.WriteString("#define VK_USE_PLATFORM_METAL_EXT\n#include <stddef.h>\n#include <vulkan/vulkan.h>\n")
	for expression, value := range expected {
		fmt.Fprintf(&source, "_Static_assert(%s == %d, \"Go has %[2]d\");\n", expression, value)
	}
	compiler := exec.Command("cc", "-fsyntax-only", "-x", "c", "-")
	compiler.Stdin = strings.NewReader(source.String())
	return compiler.CombinedOutput()
}

func TestStructsMatchTheCHeaders(t *testing.T) {
	if output, err := compileAssertions(layout); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	if _, err := compileAssertions(map[string]uintptr{"sizeof(VkExtent2D)": 12}); err == nil {
		t.Fatal("the compiler accepts a wrong size")
	}
}
