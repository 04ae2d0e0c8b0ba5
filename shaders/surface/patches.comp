#version 450
// Voxelizes one patch of one triangle in each thread.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "job.glsl"
#include "projected.glsl"
#include "append.glsl"
#include "tile.glsl"

INPUT_LIST(1, Patches)

void main() {
    MY_ITEM(Patches, index);
    uvec4 job = readPatches(index);
    Projected p = project(readTriangle(job.xyz, args.dims), Box(args.first, args.last), args.dims);
    if (isEmpty(p.box)) return;
    ivec2 corner = (p.box.first.xy & ~3) + regionOf(job).at * PATCH_SIZE;

    uint tiles = squaresTouched(p, corner, 4);
    if (tiles == 0u) return;
    Vicinity vicinity = vicinityOf(p, corner + PATCH_SIZE / 2);
    do {
        int tile = findLSB(tiles);
        appendTile(overlap(p, vicinity, corner + 4 * ivec2(tile & 3, tile >> 2)), p.axis, job.xyz);
        tiles &= tiles - 1u;
    } while (tiles != 0u);
}
