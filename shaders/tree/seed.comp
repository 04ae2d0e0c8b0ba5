#version 450
// Starts a walk within windows: it lists the root once for each of them.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { SeedArgs args; };
OUTPUT_LIST(2, Children)

void main() {
    if (threadIndex() >= args.windows) {
        return;
    }
    uvec4 root = makeBlock(ivec3(0), voxkilnOpen(0u).root);
    putChildren(reserveChildren(1u), withWindow(root, threadIndex()));
}
