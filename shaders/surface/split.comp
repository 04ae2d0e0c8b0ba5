#version 450
// Splits each deferred triangle's region into 4x4 parts, and keeps those that the triangle may touch.
// Repeated, this cuts any triangle into patches, with bounded work for each thread. A
// triangle above the cutoff goes to the rasterizer instead.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "projected.glsl"
#include "squares.glsl"

INPUT_LIST(1, Deferred)
OUTPUT_LIST(2, Regions) // the input of the next round
OUTPUT_LIST(3, Patches)
OUTPUT_LIST(4, Large)   // for the rasterizer

bool isAboveCutoff(Projected p) {
    const float scaleOfOneVoxel = float(2 * LATTICE * LATTICE);
    return toFloat(p.scale) > args.cutoff * scaleOfOneVoxel;
}

// The level of the smallest region that covers p's box, and at least 1.
int coveringLevel(Projected p) {
    ivec2 lastPatch = (p.box.last.xy - alignToBrick(p.box.first.xy)) / PATCH_SIZE;
    int highestBit = max(findMSB(lastPatch.x | lastPatch.y), 0);
    return highestBit / 2 + 1; // a level is two bits
}

void main() {
    MY_ITEM(Deferred, index);
    uvec4 item = readDeferred(index);
    Projected p = project(readTriangle(item.xyz, args.dims), boxOf(windowOf(item.xyz)), args.dims);
    if (isEmpty(p.box)) {
        return;
    }

    Region region = regionOf(item);
    if (region.level == WHOLE) {
        if (isAboveCutoff(p)) {
            uint place = reserveLarge(1u);
            putLarge(place, item);
            return;
        }
        region.level = coveringLevel(p);
    }

    int partLevel = region.level - 1;
    int partSide = 1 << (2 * partLevel); // in patches
    uint parts = squaresTouched(p, regionCorner(p, region.at), partSide * PATCH_SIZE);
    if (parts == 0u) {
        return;
    }
    bool partsArePatches = partLevel == 0;
    uint place;
    if (partsArePatches) {
        place = reservePatches(bitCount(parts));
    } else {
        place = reserveRegions(bitCount(parts));
    }
    do {
        ivec2 partAt = region.at + squareOf(findLSB(parts)) * partSide;
        item.w = packRegion(Region(partAt, partLevel));
        if (partsArePatches) {
            putPatches(place, item);
        } else {
            putRegions(place, item);
        }
        place++;
        parts &= parts - 1u; // clears the lowest bit
    } while (parts != 0u);
}
