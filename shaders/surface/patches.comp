#version 450
// Voxelizes one patch of one triangle in each thread, a stamp at a time.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "projected.glsl"
#include "squares.glsl"
#include "plane.glsl"
#include "stamp.glsl"
#include "append.glsl"
#include "unturn.glsl"

INPUT_LIST(1, Patches)

void main() {
    MY_ITEM(Patches, index);
    uvec4 item = readPatches(index);
    Projected p = project(readTriangle(item.xyz, args.dims), boxOf(windowOf(item.xyz)), args.dims);
    if (isEmpty(p.box)) {
        return;
    }
    ivec2 corner = regionCorner(p, regionOf(item).at);
    uint stamps = squaresTouched(p, corner, STAMP_SIZE);
    if (stamps == 0u) {
        return;
    }

    Vicinity vicinity = vicinityOf(p, corner + PATCH_SIZE / 2);
    do {
        ivec2 stampCorner = corner + STAMP_SIZE * squareOf(findLSB(stamps));
        Stamp stamp = stampOverlap(p, vicinity, stampCorner);
        appendStamp(stamp, p.axis, item.xyz);
        stamps &= stamps - 1u; // clears the lowest bit
    } while (stamps != 0u);
}
