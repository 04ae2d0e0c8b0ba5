#version 450
// Sets the bit of each fragment's slice (Eisemann and Décoret, section 1), in the front
// or the back plane of each of its volumes (Fischer, Whittaker, Lefohn and Gooch).
#include "lib/common.glsl"
#include "lib/int64.glsl"
#include "channel/layout.glsl"
#include "channel/piece.glsl"
#include "channel/texture.glsl"
#include "channel/direction.glsl"
#include "map.glsl"

INPUT(7, Materials, 4, uvec4)
layout(binding = 11) buffer Columns { uint columns[]; };
layout(push_constant) uniform Push { SliceDraw draw; };

layout(location = 0) in vec3 point;
layout(location = 1) in vec3 mask;
layout(location = 2) flat in uvec2 owner;

bool isHole() {
    if (!HAS(MASKS_HAVE_HOLES)) return false;
    uvec4 image = readMaterials(owner.y + 2u);
    uvec2 finest = readTexels(image.x);
    Mapping mapping = Mapping(mat3x2(mask.xy, 0, 0, 0, 0), image.x == 0u ? 0u : finest.x, max(sizeIn(finest.y), 1), image.z);
    return (readMaterials(owner.y).z & ALPHA_MASK) != 0u && mask.z * colourAt(mapping, vec3(1, 0, 0)).a < uintBitsToFloat(readMaterials(owner.y + 3u).w);
}

// The depths that the limits and the cut leave of this fragment's ray.
vec2 windowAt(float depth) {
    vec3 direction = map.lens == LENS_PARALLEL ? map.forward : (point - map.eye) / depth;
    float rate = dot(direction, map.cut.xyz), over = dot(point, map.cut.xyz) - map.cut.w;
    if (abs(rate) < 1e-9) return over > 0.0 ? vec2(map.far, map.near) : vec2(map.near, map.far);
    float plane = depth - over / rate;
    return rate > 0.0 ? vec2(map.near, min(map.far, plane)) : vec2(max(map.near, plane), map.far);
}

// A surface of a closed volume that finds its slice taken moves on to the next free one,
// or the fronts and backs would no longer add up. Their order changes nothing.
void setBit(uint column, uint plane, int slice, bool spills) {
    int tried = slice;
    while (tried < map.slices) {
        uint bit = 1u << (tried & 31), before = atomicOr(columns[column + plane + uint(tried >> 5)], bit), vacant = ~before & ~0u << (tried & 31);
        bool done = !spills || (before & bit) == 0u;
        if (done && tried != slice) atomicMax(columns[column + COLUMN_SPILLED], uint(tried + 1));
        tried = done ? map.slices : (tried & ~31) + (vacant == 0u ? 32 : findLSB(vacant));
    }
}

void keepBackNormal(uint column, float depth, vec3 towardsEye) {
    uint rank = uint(4095.0 * (depth - map.near) / (map.far - map.near)), direction = packDirection(-towardsEye);
    atomicMax(columns[column + map.backNormals], (4095u - rank) << 20 | direction);
    atomicMax(columns[column + map.backNormals + 1u], rank << 20 | direction);
}

void main() {
    vec3 normal = HAS(KEEPS_NORMALS) ? cross(dFdy(point), dFdx(point)) : vec3(0);
    float depth = depthOf(point);
    vec2 window = windowAt(depth);
    bool before = depth < window.x, within = !before && depth <= window.y;
    uint volumes = within && !isHole() ? owner.x : owner.x & map.closed, column = columnAt(ivec2(gl_FragCoord.xy), draw.face);
    // A helper invocation gets no result from an atomic, so it must not loop on one.
    if (gl_HelperInvocation || volumes == 0u || window.x > window.y) return;

    if (HAS(ONLY_EXTENTS) || !HAS(REFINED)) {
        float kept = clamp(depth, window.x, window.y);
        atomicMax(columns[column + COLUMN_NEAREST], ~depthBits(map.eyeMayBeIn != 0u && (volumes & map.closed) != 0u ? window.x : kept));
        atomicMax(columns[column + COLUMN_FARTHEST], depthBits(kept));
    }
    if (HAS(ONLY_EXTENTS)) return;
    if (HAS(KEEPS_NORMALS) && within && !gl_FrontFacing) keepBackNormal(column, depth, normal);

    Ruler ruler = HAS(REFINED) ? rulerOf(columns[column + COLUMN_NEAREST], columns[column + COLUMN_FARTHEST]) : rulerOf(0u, 0u);
    int slice = sliceAt(ruler, depth), entering = gl_FrontFacing ? 1 : -1;
    int entered = map.eyeMayBeIn != 0u ? (before ? 0 : -entering) : (before ? entering : 0);
    for (; volumes != 0u; volumes &= volumes - 1u) {
        int volume = findLSB(volumes);
        bool closed = (map.closed >> volume & 1u) != 0u;
        uvec4 planes = storedMap.planes[volume];
        uint plane = gl_FrontFacing ? planes.x : planes.y, tallies = column + COLUMN_TALLIES + TALLY_WORDS * uint(volume);
        if (closed && entered != 0) atomicAdd(columns[tallies + TALLY_ENTERED], uint(entered));
        if (within && gl_FrontFacing && planes.w != 0u) atomicAdd(columns[tallies + TALLY_FRONTS], 1u);
        if (within && plane != 0u) setBit(column, plane, slice, closed);
    }
}
