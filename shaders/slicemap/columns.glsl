// Reads a finished slicemap.
#include "map.glsl"

INPUT(11, Columns, 1, uint)

struct Column {
    uint at;
    Ruler ruler;
    int first, end; // no other slice has a bit
};

Column openColumn(ivec2 pixel, int face) {
    uint at = columnAt(pixel, face), nearest = readColumns(at + COLUMN_NEAREST), farthest = readColumns(at + COLUMN_FARTHEST);
    Ruler ruler = rulerOf(nearest, farthest);
    // With a slice to spare, as another shader has rounded the bits' places.
    int first = max(sliceAt(ruler, depthIn(~nearest)) - 1, 0), end = max(sliceAt(ruler, depthIn(farthest)) + 2, int(readColumns(at + COLUMN_SPILLED)));
    return Column(at, ruler, nearest == 0u ? 0 : first, nearest == 0u ? 0 : min(end, map.slices));
}

uint tallyOf(Column c, int volume, uint which) { return readColumns(c.at + COLUMN_TALLIES + TALLY_WORDS * uint(volume) + which); }

int bitAt(Column c, uint plane, int slice) {
    uint word = readColumns(c.at + plane + uint(clamp(slice, 0, map.slices - 1) >> 5));
    return slice >= c.first && slice < c.end ? int(word >> (slice & 31) & 1u) : 0;
}

int countBetween(Column c, uint plane, int first, int end) {
    int count = 0;
    first = max(first, c.first);
    end = min(end, c.end);
    for (int word = first >> 5; 32 * word < end; word++) count += bitCount(readColumns(c.at + plane + uint(word)) & bitsBetween(first, end, word));
    return count;
}
