#version 450
// Puts the posed triangles before the camera.
#include "lib/common.glsl"
#include "channel/layout.glsl"
#include "shot.glsl"
#include "triangles.glsl"

INPUT(7, Materials, 4, uvec4)
INPUT(8, Corners, 4, uvec4)

layout(location = 0) out vec3 point;
layout(location = 1) out vec4 place; // two of the corners' weights, and the texture's coordinates
layout(location = 2) out vec4 tint;
layout(location = 3) flat out uint look;

void main() {
    Corner corner = ownCorner();
    gl_Position = corner.exists ? project(corner.point) : NOWHERE;
    point = corner.point;
    look = corner.instance * MATERIAL_ITEMS;
    place = vec4(gl_VertexIndex % 3 == 0, gl_VertexIndex % 3 == 1, 0, 0);
    tint = vec4(1);
    if (HAS(MESH_MATERIALS)) {
        uvec4 words = readCorners(corner.vertex + readMaterials(look).x);
        place.zw = uintBitsToFloat(words.xy);
        tint = uintBitsToFloat(readMaterials(look + 1u)) * vec4(unpackUnorm2x16(words.z), unpackUnorm2x16(words.w));
    }
}
