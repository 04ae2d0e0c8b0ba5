#version 450
// Puts the posed triangles before a slicemap's lens.
#include "lib/common.glsl"
#include "channel/layout.glsl"
#include "channel/material.glsl"
#include "channel/corners.glsl"
#include "render/triangles.glsl"
#include "map.glsl"

INPUT(4, Tags, 1, uint)
layout(push_constant) uniform Push { SliceDraw draw; };

layout(location = 0) out vec3 point;
layout(location = 1) out vec3 uvAndAlpha;               // the alpha is the vertex's times the material's
layout(location = 2) flat out uvec2 volumesAndMaterial; // the volumes have a bit each
layout(location = 3) flat out uint chart;

void main() {
    Corner corner = ownCorner();
    vec4 seen = throughLens(corner.point, draw.face);
    uint volumes = readTags(corner.instance) & draw.volumes;
    uint material = materialOf(corner.instance);
    point = corner.point;
    volumesAndMaterial = uvec2(volumes, material);
    uvAndAlpha = vec3(0);
    chart = 0u;
    if (HAS(MASKS_HAVE_HOLES)) {
        uint index = corner.vertex + headerOf(material).cornerShift;
        uvec4 attributes = readCorners(index);
        chart = readCharts(index);
        uvAndAlpha = vec3(uvIn(attributes), baseColourOf(material).a * colourIn(attributes).a);
    }

    // Only what is behind the eye is clipped: a solid needs the surfaces beyond its slices too.
    float w = seen.z;
    float ahead = seen.w;
    float z = map.lens == LENS_PARALLEL ? 0.5 : ahead - 1e-4 * map.far;
    bool isDrawn = corner.exists && volumes != 0u;
    gl_Position = isDrawn ? vec4(2.0 * seen.xy / vec2(map.size) - w, z, w) : NOWHERE;
}
