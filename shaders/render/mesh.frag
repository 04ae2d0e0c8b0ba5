#version 450
// Writes what a pixel sees of the mesh, for stage.glsl to read.
#include "lib/common.glsl"
#include "lib/int64.glsl"
#include "channel/layout.glsl"
#include "channel/facet.glsl"
#include "channel/material.glsl"
#include "channel/texture.glsl"
#include "draw_surfel.glsl"

layout(push_constant) uniform Push { uint isCut; };

layout(location = 1) in vec4 weightsAndUV; // two barycentric weights, then the texture coordinates
layout(location = 2) in vec4 tint;
layout(location = 3) flat in uvec2 materialAndChart;

vec4 textureColour() {
    Texture image = textureOf(materialAndChart.y, baseSamplerOf(headerOf(materialAndChart.x)));
    vec2 uv = weightsAndUV.zw;
    vec2 size = vec2(image.size);
    float texelsAPixel = sqrt(length(dFdx(uv) * size) * length(dFdy(uv) * size));
    int level = clampLevel(image, int(log2(max(texelsAPixel, 1.0))));
    return sampleAt(mipLevelOf(image, level), uv);
}

// How much of the pixel the triangle's edges cover. They fade where triangles are too
// small to tell apart.
float edgeCover() {
    vec3 weights = vec3(weightsAndUV.xy, 1.0 - weightsAndUV.x - weightsAndUV.y);
    vec3 heights = 1.0 / max(fwidth(weights), 1e-9); // of the triangle, in pixels
    vec3 toEdges = weights * heights;
    float cover = 1.0 - smoothstep(0.2, 0.8, min(toEdges.x, min(toEdges.y, toEdges.z)));
    float fade = smoothstep(1.5, 7.0, min(heights.x, min(heights.y, heights.z)));
    return cover * fade;
}

void main() {
    vec4 albedo = HAS(MESH_MATERIALS) ? tint * textureColour() : vec4(CLAY, 1);
    drawSurfel(toSRGB(albedo.rgb), edgeCover());

    // Discard last, since the derivatives above need the neighbouring pixels.
    if (isCut != 0u && isBeyondCut()) {
        discard;
    }
    uint material = materialAndChart.x;
    if (HAS(MESH_HOLES) && isMasked(headerOf(material)) && albedo.a < alphaCutoffOf(material)) {
        discard;
    }
}
