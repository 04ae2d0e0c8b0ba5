#version 450
// Finds where the columns of one patch cross its triangle, and chains the crossings
// of each column. One is two words: the next, and twice the first layer above it,
// plus 1 if the column enters there.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "job.glsl"
#include "projected.glsl"

INPUT_LIST(1, Patches)
OUTPUT_LIST(2, Fragments)
layout(binding = 3) buffer Columns { uint columns[]; };

// The columns of a tile that pass through the triangle: bit i + 4j.
uint columnsInside(Edge edges[3], ivec2 at) {
    ivec3 stepI = ivec3(edges[0].step.x, edges[1].step.x, edges[2].step.x), stepJ = ivec3(edges[0].step.y, edges[1].step.y, edges[2].step.y);
    ivec3 start = ivec3(valueAt(edges[0], at), valueAt(edges[1], at), valueAt(edges[2], at));
    uint inside = 0u;
    [[unroll]] for (int bit = 0; bit < 16; bit++) {
        ivec3 value = start + stepJ * (bit / 4) + stepI * (bit % 4);
        inside |= (value.x | value.y | value.z) >= 0 ? 1u << bit : 0u;
    }
    return inside;
}

// On a steep plane the first guess may be far off, so floats guess twice.
int layerAt(Projected p, ivec2 column) {
    ivec3 anchor = p.t.a >> LATTICE_BITS;
    ivec2 away = column - anchor.xy;
    float perLayer = 1.0 / toFloat(p.scale);
    int guess = int(clamp((toFloat(p.slopeX) * float(away.x) + toFloat(p.slopeY) * float(away.y) + toFloat(p.offset)) * perLayer, -131072.0, 131072.0));
    Int64 rest = sub(heightAt(p, away), mul(p.scale, guess));
    int more = int(floor(toFloat(rest) * perLayer));
    return carry(anchor.z + guess + more, sub(rest, mul(p.scale, more)), p.scale).layer;
}

void main() {
    MY_ITEM(Patches, index);
    uvec4 job = readPatches(index);
    Projected p = project(readTriangle(job.xyz, args.dims), Box(args.first, args.last), args.dims);
    if (isEmpty(p.box)) return;
    ivec2 corner = (p.box.first.xy & ~3) + regionOf(job).at * PATCH_SIZE;
    Edge edges[3] = {edgeAt(p.t.a.xy, p.t.b.xy, p.clockwise.z, false, corner), edgeAt(p.t.b.xy, p.t.c.xy, p.clockwise.z, false, corner),
                     edgeAt(p.t.c.xy, p.t.a.xy, p.clockwise.z, false, corner)};
    int width = args.last.x - args.first.x + 1;

    // One loop over tiles and their columns, so that no thread waits for another's tile.
    uint tiles = squaresTouched(p, corner, 4), inside = 0u, place = 0u;
    ivec2 tile = corner;
    if (tiles != 0u) do {
        if (inside == 0u) {
            tile = corner + 4 * offsetOf(findLSB(tiles)).xy;
            tiles &= tiles - 1u;
            inside = columnsInside(edges, tile - corner) & maskOfRange(ivec3(p.box.first.xy - tile, 0), ivec3(p.box.last.xy - tile, 0)).x;
            if (inside != 0u) place = reserveFragments(bitCount(inside));
        }
        if (inside != 0u && roomInFragments(place)) {
            ivec2 column = tile + offsetOf(findLSB(inside)).xy, at = column - args.first.xy;
            uint next = atomicExchange(columns[at.x + at.y * width], indexInFragments(place));
            itemsFragments[indexInFragments(place++) - LIST_HEADER_ITEMS].xy = uvec2(next, 2 * layerAt(p, column) + int(p.clockwise.z));
        }
        inside &= inside - 1u;
    } while ((inside | tiles) != 0u);
}
