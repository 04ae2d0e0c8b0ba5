#version 450
// Puts the triangles before the camera, in the colour of their caster's verdict.
#include "lib/common.glsl"
#include "render/shot.glsl"
#include "render/triangles.glsl"
#include "map.glsl"
#include "planes.glsl"

INPUT(4, Tags, 1, uint)
INPUT(13, Verdicts, 1, uint)

layout(location = 0) out vec3 point;
layout(location = 1) flat out vec3 tint; // in sRGB

const vec3 NO_CASTER = vec3(0.8);
const vec3 KEPT = vec3(0.42, 0.8, 0.4);
const vec3 IN_SHADOW = vec3(0.3, 0.52, 1.0);
const vec3 SHADES_NOTHING = vec3(0.95, 0.3, 0.42);

void main() {
    Corner corner = ownCorner();
    uint caster = readTags(corner.instance) >> TAG_CASTER_SHIFT; // 0 for none
    uint verdict = readVerdicts(verdictAt(max(caster, 1u)));
    gl_Position = corner.exists ? project(corner.point) : NOWHERE;
    point = corner.point;
    tint = caster == 0u ? NO_CASTER
         : (verdict & VERDICT_LIT) == 0u ? IN_SHADOW
         : (verdict & VERDICT_SHADES) == 0u ? SHADES_NOTHING
         : KEPT;
}
