#version 450
// Writes what a pixel sees of the mesh, for stage.glsl to read.
#include "lib/common.glsl"
#include "lib/int64.glsl"
#include "channel/layout.glsl"
#include "channel/piece.glsl"
#include "channel/texture.glsl"
#include "shot.glsl"
#include "colour.glsl"

INPUT(7, Materials, 4, uvec4)
layout(push_constant) uniform Push { uint isCut; };

layout(location = 0) in vec3 point;
layout(location = 1) in vec4 place;
layout(location = 2) in vec4 tint;
layout(location = 3) flat in uint look;
layout(location = 0) out vec4 surfel;

// Three bytes as a whole number, which a float holds exactly.
float packBytes(vec3 v) { return float(packUnorm4x8(vec4(v, 0))); }

vec4 textureColour() {
    uvec4 image = readMaterials(look + 2u);
    vec2 size = vec2(sizeIn(image.w));
    float footprint = sqrt(length(dFdx(place.zw) * size) * length(dFdy(place.zw) * size));
    int level = max(min(int(log2(max(footprint, 1.0))), int(image.y) - 1), 0);
    uvec2 stored = readTexels(image.x + uint(level));
    return colourAt(Mapping(mat3x2(place.zw, 0, 0, 0, 0), image.x == 0u ? 0u : stored.x, max(sizeIn(stored.y), 1), image.z), vec3(1, 0, 0));
}

// Edges fade where triangles are too small to tell apart.
float edge() {
    vec3 weights = vec3(place.xy, 1.0 - place.x - place.y), heights = 1.0 / max(fwidth(weights), 1e-9), pixels = weights * heights;
    return (1.0 - smoothstep(0.2, 0.8, min(pixels.x, min(pixels.y, pixels.z)))) * smoothstep(1.5, 7.0, min(heights.x, min(heights.y, heights.z)));
}

void main() {
    vec4 albedo = HAS(MESH_MATERIALS) ? tint * textureColour() : vec4(CLAY, 1);
    vec3 normal = cross(dFdy(point), dFdx(point));
    normal = dot(normal, normal) > 0.0 ? normalize(normal) : -shot.forward;
    float t = max(distanceTo(point), 1e-6);
    surfel = vec4(t, packBytes(toSRGB(albedo.rgb)), packBytes((normal + 1.0) * (127.0 / 255.0)), edge());
    gl_FragDepth = min(0.5 * t / shot.far, 0.99);
    if (isCut != 0u && dot(point, shot.cutNormal) > shot.cutHeight) discard;
    if (HAS(MESH_HOLES) && (readMaterials(look).z & ALPHA_MASK) != 0u && albedo.a < uintBitsToFloat(readMaterials(look + 3u).w)) discard;
}
