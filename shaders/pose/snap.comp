#version 450
// Moves each vertex of each instance onto the grid's lattice, once.
#include "lib/compute.glsl"
#include "layout.glsl"
#include "vectors.glsl"

layout(push_constant) uniform Push { PoseArgs args; };
INPUT(0, VertexBatches, 4, uvec4)
INPUT(1, Placements, 4, uvec4)
layout(binding = 3) writeonly buffer Vertices { ivec4 vertices[]; };

Placement readPlacement(uint instance) {
    uint at = instance * PLACEMENT_ITEMS;
    Placement p;
    [[unroll]] for (uint c = 0u; c < 3u; c++) {
        p.coarse[c] = uintBitsToFloat(readPlacements(at + c));
        p.fine[c] = uintBitsToFloat(readPlacements(at + 3u + c));
    }
    p.whole = ivec4(readPlacements(at + 6u));
    p.fraction = uintBitsToFloat(readPlacements(at + 7u));
    return p;
}

// The product of two 12-bit numbers is exact in a float, and its whole part is
// summed as an integer. Only what is 4,096 times smaller gets rounded.
ivec3 snap(Placement p, vec3 position) {
    vec3 coarse = uintBitsToFloat(floatBitsToUint(position) & ~0u << (24 - COARSE_BITS));
    ivec3 whole = p.whole.xyz;
    precise vec3 rest = p.fraction.xyz;
    [[unroll]] for (int c = 0; c < 3; c++) {
        vec3 exact = p.coarse[c].xyz * coarse[c];
        whole += ivec3(exact);
        rest += (exact - trunc(exact)) + (p.coarse[c].xyz * (position[c] - coarse[c]) + p.fine[c].xyz * position[c]);
    }
    return whole + ivec3(floor(rest + 0.5));
}

// A grid may be half a unit smaller than its scene, which must not fall out of it.
ivec3 pullIn(ivec3 point, ivec3 far) {
    return point + ivec3(equal(point, ivec3(-1))) - ivec3(equal(point, far + 1));
}

void main() {
    if (threadIndex() / STRIP >= args.batches) return;
    uvec4 words = readVertexBatches(threadIndex() / STRIP);
    VertexBatch batch = VertexBatch(words.x, words.y, words.z, words.w);
    Placement placement = readPlacement(batch.instance);
    ivec3 far = args.dims * LATTICE;

    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_A_THREAD);
    if (mine.first >= mine.end) return;
    uint i = mine.first;
    do {
        vertices[batch.posed + i] = ivec4(pullIn(snap(placement, vectorAt(batch.first + i)), far), batch.instance);
        i += STRIP;
    } while (i < mine.end);
}
