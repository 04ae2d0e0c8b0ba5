#version 450
// Moves each vertex of each instance onto the grid's lattice. That is done once for a
// vertex, so all triangles that share it get the same integers.
#include "lib/compute.glsl"
#include "layout.glsl"
#include "vectors.glsl"

layout(push_constant) uniform Push { PoseArgs args; };
INPUT(0, VertexBatches, 4, uvec4)
INPUT(1, Placements, 4, uvec4)
layout(binding = 3) writeonly buffer Vertices { ivec4 vertices[]; }; // w is the instance

VertexBatch readBatch(uint index) {
    uvec4 words = readVertexBatches(index);
    return VertexBatch(words.x, words.y, words.z, words.w);
}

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

// v, cut off after COARSE_BITS significant bits.
vec3 coarsePart(vec3 v) {
    const int significandBits = 24;
    const uint kept = ~0u << (significandBits - COARSE_BITS);
    return uintBitsToFloat(floatBitsToUint(v) & kept);
}

// ivec3(v) for whole numbers, in two parts that are each small enough for roundToInt.
ivec3 wholeToInt(vec3 v) {
    const int split = 1 << 16;
    precise vec3 high = floor(v * (1.0 / float(split)));
    precise vec3 low = v - high * float(split);
    return roundToInt(high) * split + roundToInt(low);
}

// The lattice point nearest to a transformed position. The product of two 12-bit numbers
// is exact in a float, and its whole part is summed as an integer. Only the terms that
// are 4,096 times smaller get rounded.
ivec3 snap(Placement p, vec3 position) {
    vec3 coarse = coarsePart(position);
    ivec3 whole = p.whole.xyz;
    precise vec3 fraction = p.fraction.xyz;
    [[unroll]] for (int c = 0; c < 3; c++) {
        vec3 exact = p.coarse[c].xyz * coarse[c];
        vec3 smallTerms = p.coarse[c].xyz * (position[c] - coarse[c]) + p.fine[c].xyz * position[c];
        whole += wholeToInt(trunc(exact));
        fraction += (exact - trunc(exact)) + smallTerms;
    }
    return whole + roundToInt(floor(fraction + 0.5));
}

// Moves a point that is one lattice unit outside the grid onto its face. A grid may be
// half a unit smaller than its scene, which must not fall out of it.
ivec3 pullIn(ivec3 point, ivec3 farFaces) {
    ivec3 justBefore = ivec3(equal(point, ivec3(-1)));
    ivec3 justBeyond = ivec3(equal(point, farFaces + 1));
    return point + justBefore - justBeyond;
}

void main() {
    // A strip of threads shares a batch.
    uint strip = threadIndex() / STRIP;
    if (strip >= args.batches) {
        return;
    }
    VertexBatch batch = readBatch(strip);
    Placement placement = readPlacement(batch.instance);
    ivec3 farFaces = args.dims * LATTICE;

    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_PER_THREAD);
    if (mine.first >= mine.end) {
        return;
    }
    uint i = mine.first;
    do {
        ivec3 point = snap(placement, vectorAt(batch.first + i));
        vertices[batch.posed + i] = ivec4(pullIn(point, farFaces), batch.instance);
        i += STRIP;
    } while (i < mine.end);
}
