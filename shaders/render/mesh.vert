#version 450
// Puts the posed triangles before the camera.
#include "lib/common.glsl"
#include "channel/layout.glsl"
#include "channel/material.glsl"
#include "channel/corners.glsl"
#include "shot.glsl"
#include "triangles.glsl"

layout(location = 0) out vec3 point;
layout(location = 1) out vec4 weightsAndUV; // two barycentric weights, then the texture coordinates
layout(location = 2) out vec4 tint;         // the vertex's colour times the material's
layout(location = 3) flat out uint material;

void main() {
    Corner corner = ownCorner();
    gl_Position = corner.exists ? project(corner.point) : NOWHERE;
    point = corner.point;
    material = materialOf(corner.instance);
    weightsAndUV = vec4(gl_VertexIndex % 3 == 0, gl_VertexIndex % 3 == 1, 0, 0);
    tint = vec4(1);
    if (HAS(MESH_MATERIALS)) {
        uvec4 attributes = readCorners(corner.vertex + headerOf(material).cornerShift);
        weightsAndUV.zw = uvIn(attributes);
        tint = baseColourOf(material) * colourIn(attributes);
    }
}
