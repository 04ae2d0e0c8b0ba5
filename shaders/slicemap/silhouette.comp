#version 450
// Marks the front faces that end at a pixel, hidden ones too: a neighbour has fewer, and
// none near that depth.
#include "derive.glsl"

const float NEAR_PIXELS = 2.5;

void markAgainst(Column own, ivec2 pixel) {
    Column other = openColumn(clamp(pixel, ivec2(0), map.size - 1), 0);
    if (tallyOf(other, volume, TALLY_FRONTS) >= tallyOf(own, volume, TALLY_FRONTS)) return;
    uvec4 planes = storedMap.planes[volume];
    for (int word = own.first >> 5; 32 * word < own.end; word++) {
        for (uint left = readColumns(own.at + planes.x + uint(word)); left != 0u; left &= left - 1u) {
            float depth = startOf(own.ruler, float(32 * word + findLSB(left)) + 0.5), reach = NEAR_PIXELS * pixelAt(depth);
            int first = min(sliceAround(other.ruler, depth - reach), sliceAround(other.ruler, depth) - 1);
            int last = max(sliceAround(other.ruler, depth + reach), sliceAround(other.ruler, depth) + 1);
            if (countBetween(other, planes.x, first, last + 1) == 0) columnsOut[own.at + planes.w + uint(word)] |= 1u << findLSB(left);
        }
    }
}

void main() {
    if (ownPixel().y >= map.size.y) return;
    Column own = openColumn(ownPixel(), 0);
    for (int side = 0; side < 4 && own.end > 0; side++) markAgainst(own, ownPixel() + (side < 2 ? ivec2(2 * side - 1, 0) : ivec2(0, 2 * side - 5)));
}
