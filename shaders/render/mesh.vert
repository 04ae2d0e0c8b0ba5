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
layout(location = 3) flat out uvec2 materialAndChart;

void main() {
    Corner corner = ownCorner();
    gl_Position = corner.exists ? project(corner.point) : NOWHERE;
    point = corner.point;
    uint material = materialOf(corner.instance);
    materialAndChart = uvec2(material, 0);
    weightsAndUV = vec4(gl_VertexIndex % 3 == 0, gl_VertexIndex % 3 == 1, 0, 0);
    tint = vec4(1);
    if (HAS(MESH_MATERIALS)) {
        uint index = corner.vertex + headerOf(material).cornerShift;
        uvec4 attributes = readCorners(index);
        materialAndChart.y = readCharts(index);
        weightsAndUV.zw = uvIn(attributes);
        tint = baseColourOf(material) * colourIn(attributes);
    }
}
