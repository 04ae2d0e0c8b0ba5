#version 450
// Sets the bit of each fragment's slice (Eisemann and Décoret, section 1), in the front
// or the back plane of each of its volumes (Fischer, Whittaker, Lefohn and Gooch).
#include "lib/common.glsl"
#include "lib/int64.glsl"
#include "channel/layout.glsl"
#include "channel/facet.glsl"
#include "channel/material.glsl"
#include "channel/texture.glsl"
#include "map.glsl"
#include "planes.glsl"
#include "back_normals.glsl"

layout(binding = 11) buffer Columns { uint columns[]; };
layout(push_constant) uniform Push { SliceDraw draw; };

// What draw.vert hands over.
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 uvAndAlpha;
layout(location = 2) flat in uvec2 volumesAndMaterial;
layout(location = 3) flat in uint chart;

// Whether the fragment lies in a hole of an alpha mask.
bool isHole() {
    if (!HAS(MASKS_HAVE_HOLES)) {
        return false;
    }
    uint material = volumesAndMaterial.y;
    MipLevel finest = mipLevelOf(textureOf(chart, baseSamplerOf(headerOf(material))), 0);
    return isMasked(headerOf(material)) &&
           uvAndAlpha.z * sampleAt(finest, uvAndAlpha.xy).a < alphaCutoffOf(material);
}

// The least and the greatest depth that the limits and the cut leave of this fragment's
// ray. If they leave nothing, the least is the greater.
vec2 windowAt(float depth) {
    vec3 direction = map.lens == LENS_PARALLEL ? map.forward : (point - map.eye) / depth;
    float rate = dot(direction, map.cut.xyz); // at which the ray rises over the cutting plane
    float overCut = dot(point, map.cut.xyz) - map.cut.w;
    if (abs(rate) < 1e-9) {
        return overCut > 0.0 ? vec2(map.far, map.near) : vec2(map.near, map.far);
    }
    float cutDepth = depth - overCut / rate;
    return rate > 0.0 ? vec2(map.near, min(map.far, cutDepth)) : vec2(max(map.near, cutDepth), map.far);
}

// Sets a slice's bit in a plane. With `spills`, a surface that finds its slice taken moves
// on to the next free one, or the fronts and backs of a closed volume would no longer add
// up. The order in which surfaces come changes nothing.
void setBit(uint column, uint plane, int slice, bool spills) {
    int tried = slice;
    while (tried < map.slices) {
        uint bit = 1u << bitOfSlice(tried);
        uint taken = atomicOr(columns[column + plane + uint(wordOfSlice(tried))], bit);
        uint vacantOnwards = ~taken & (~0u << bitOfSlice(tried));
        bool done = !spills || (taken & bit) == 0u;
        if (done && tried != slice) {
            atomicMax(columns[column + COLUMN_SPILLED], uint(tried + 1));
        }
        // Try the word's next vacant slice, or else the first of the next word.
        tried = done ? map.slices : (tried & ~31) + (vacantOnwards == 0u ? 32 : findLSB(vacantOnwards));
    }
}

// Widens the column's range of depths to this fragment. The range starts at the window
// if the eye may be inside one of the fragment's closed volumes.
void keepExtent(uint column, float depth, vec2 window, uint volumes) {
    float clamped = clamp(depth, window.x, window.y);
    bool mayStartInside = map.eyeMayBeIn != 0u && (volumes & map.closed) != 0u;
    atomicMax(columns[column + COLUMN_NEAREST], ~depthBits(mayStartInside ? window.x : clamped));
    atomicMax(columns[column + COLUMN_FARTHEST], depthBits(clamped));
}

void keepBackNormal(uint column, float depth, vec3 towardsEye) {
    uint rank = uint(rankOf(depth));
    uint direction = packDirection(-towardsEye);
    uint at = column + map.backNormals;
    atomicMax(columns[at + NEAREST_BACK], ((LAST_RANK - rank) << DIRECTION_BITS) | direction);
    atomicMax(columns[at + FARTHEST_BACK], (rank << DIRECTION_BITS) | direction);
}

// What this fragment adds to the number of solids that the ray is in where its window
// starts. That is the fronts less the backs before the window. If the eye may be in a
// solid, it is counted from behind instead: the backs less the fronts from there on.
int enteredBy(bool beforeWindow) {
    int entering = gl_FrontFacing ? 1 : -1;
    return map.eyeMayBeIn != 0u ? (beforeWindow ? 0 : -entering) : (beforeWindow ? entering : 0);
}

void addToVolume(uint column, int volume, int slice, bool inWindow, int entered) {
    bool closed = ((map.closed >> volume) & 1u) != 0u;
    uvec4 planes = storedMap.planes[volume];
    uint plane = gl_FrontFacing ? planes[FRONT_PLANE] : planes[BACK_PLANE];
    uint tallies = column + COLUMN_TALLIES + TALLY_WORDS * uint(volume);
    if (closed && entered != 0) {
        atomicAdd(columns[tallies + TALLY_ENTERED], uint(entered));
    }
    if (inWindow && gl_FrontFacing && planes[SILHOUETTE_PLANE] != 0u) {
        atomicAdd(columns[tallies + TALLY_FRONTS], 1u);
    }
    if (inWindow && plane != 0u) {
        setBit(column, plane, slice, closed);
    }
}

void main() {
    vec3 normal = HAS(KEEPS_NORMALS) ? cross(dFdy(point), dFdx(point)) : vec3(0);
    float depth = depthOf(point);
    vec2 window = windowAt(depth);
    bool beforeWindow = depth < window.x;
    bool inWindow = !beforeWindow && depth <= window.y;

    // A closed volume counts all its surfaces, even in a hole or outside the window.
    uint volumes = inWindow && !isHole() ? volumesAndMaterial.x : (volumesAndMaterial.x & map.closed);
    uint column = columnAt(ivec2(gl_FragCoord.xy), draw.face);

    // A helper invocation gets no result from an atomic, so it must not loop on one.
    if (gl_HelperInvocation || volumes == 0u || window.x > window.y) {
        return;
    }

    // A refined map gets its extents from a draw of their own, before this one.
    if (HAS(ONLY_EXTENTS) || !HAS(REFINED)) {
        keepExtent(column, depth, window, volumes);
    }
    if (HAS(ONLY_EXTENTS)) {
        return;
    }
    if (HAS(KEEPS_NORMALS) && inWindow && !gl_FrontFacing) {
        keepBackNormal(column, depth, normal);
    }

    Ruler ruler = HAS(REFINED) ? rulerOf(columns[column + COLUMN_NEAREST], columns[column + COLUMN_FARTHEST])
                               : commonRuler();
    int slice = sliceAt(ruler, depth);
    int entered = enteredBy(beforeWindow);
    for (; volumes != 0u; volumes = withoutLowestBit(volumes)) {
        addToVolume(column, findLSB(volumes), slice, inWindow, entered);
    }
}
