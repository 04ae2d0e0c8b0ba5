#version 450
// Marks the front faces that end at a pixel, hidden ones too. A face ends there if a
// neighbouring pixel has fewer front faces, and none near its depth.
#include "derive.glsl"

// A neighbour's face continues this one if it is within this many pixels' widths in depth.
const float NEAR_PIXELS = 2.5;

// The front faces that a column has near a depth: within NEAR_PIXELS, or in the next slice.
int frontsNear(Column column, uint frontPlane, float depth) {
    float reach = NEAR_PIXELS * pixelAt(depth);
    int first = min(sliceAround(column.ruler, depth - reach), sliceAround(column.ruler, depth) - 1);
    int last = max(sliceAround(column.ruler, depth + reach), sliceAround(column.ruler, depth) + 1);
    return countBetween(column, frontPlane, first, last + 1);
}

void markAgainst(Column own, ivec2 neighbour) {
    Column other = openColumn(clamp(neighbour, ivec2(0), map.size - 1), 0);
    if (tallyOf(other, volume, TALLY_FRONTS) >= tallyOf(own, volume, TALLY_FRONTS)) {
        return;
    }
    uvec4 planes = storedMap.planes[volume];
    for (int word = wordOfSlice(own.first); 32 * word < own.end; word++) {
        uint fronts = readColumns(own.at + planes[FRONT_PLANE] + uint(word));
        for (; fronts != 0u; fronts = withoutLowestBit(fronts)) {
            int bit = findLSB(fronts);
            float depth = startOf(own.ruler, float(32 * word + bit) + 0.5);
            if (frontsNear(other, planes[FRONT_PLANE], depth) == 0) {
                columnsOut[own.at + planes[SILHOUETTE_PLANE] + uint(word)] |= 1u << bit;
            }
        }
    }
}

// The step to the left, right, upper or lower neighbour, for a side from 0 to 3.
ivec2 stepTo(int side) { return side < 2 ? ivec2(2 * side - 1, 0) : ivec2(0, 2 * side - 5); }

void main() {
    if (ownPixel().y >= map.size.y) {
        return;
    }
    Column own = openColumn(ownPixel(), 0);
    for (int side = 0; side < 4 && own.end > 0; side++) {
        markAgainst(own, ownPixel() + stepTo(side));
    }
}
