#version 450
// Puts the posed triangles before a slicemap's lens.
#include "lib/common.glsl"
#include "channel/layout.glsl"
#include "render/triangles.glsl"
#include "map.glsl"

INPUT(4, Tags, 1, uint)
INPUT(7, Materials, 4, uvec4)
INPUT(8, Corners, 4, uvec4)
layout(push_constant) uniform Push { SliceDraw draw; };

layout(location = 0) out vec3 point;
layout(location = 1) out vec3 mask;       // the texture's coordinates, and the alpha beside it
layout(location = 2) flat out uvec2 owner; // the volumes, and the look

void main() {
    Corner corner = ownCorner();
    vec4 seen = throughLens(corner.point, draw.face);
    point = corner.point;
    owner = uvec2(readTags(corner.instance) & draw.volumes, corner.instance * MATERIAL_ITEMS);
    mask = vec3(0);
    if (HAS(MASKS_HAVE_HOLES)) {
        uvec4 words = readCorners(corner.vertex + readMaterials(owner.y).x);
        mask = vec3(uintBitsToFloat(words.xy), uintBitsToFloat(readMaterials(owner.y + 1u).w) * unpackUnorm2x16(words.w).y);
    }
    // Only what is behind the eye is clipped: a solid needs the surfaces beyond its slices too.
    float z = map.lens == LENS_PARALLEL ? 0.5 : seen.w - 1e-4 * map.far;
    gl_Position = corner.exists && owner.x != 0u ? vec4(2.0 * seen.xy / vec2(map.size) - seen.z, z, seen.z) : NOWHERE;
}
