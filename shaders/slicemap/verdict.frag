#version 450
// Writes what a pixel sees as render/mesh.frag does, with the tint as its albedo.
#include "lib/common.glsl"
#include "render/draw_surfel.glsl"

layout(location = 1) flat in vec3 tint; // in sRGB

void main() {
    drawSurfel(tint, 0.0);
    if (isBeyondCut()) {
        discard;
    }
}
