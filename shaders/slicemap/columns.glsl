// Reads a finished slicemap. Here `plane` is the word of a column at which a plane starts.
//
// Users' voxel shaders see this file, so its global names are fixed.
#include "map.glsl"

INPUT(11, Columns, 1, uint)

struct Column {
    uint at; // its first word in Columns
    Ruler ruler;
    int first, end; // no slice outside these has a bit
};

Column openColumn(ivec2 pixel, int face) {
    uint at = columnAt(pixel, face);
    uint nearest = readColumns(at + COLUMN_NEAREST);
    uint farthest = readColumns(at + COLUMN_FARTHEST);
    Ruler ruler = rulerOf(nearest, farthest);

    // Each end has a slice to spare, as the shader that set the bits may have rounded otherwise.
    int first = max(sliceAt(ruler, depthIn(~nearest)) - 1, 0);
    int end = max(sliceAt(ruler, depthIn(farthest)) + 2, int(readColumns(at + COLUMN_SPILLED)));
    bool empty = nearest == 0u;
    return Column(at, ruler, empty ? 0 : first, empty ? 0 : min(end, map.slices));
}

// `which` is TALLY_ENTERED or TALLY_FRONTS.
uint tallyOf(Column column, int volume, uint which) {
    return readColumns(column.at + COLUMN_TALLIES + TALLY_WORDS * uint(volume) + which);
}

// A slice's bit in a plane. It is 0 for a slice that does not exist.
int bitAt(Column column, uint plane, int slice) {
    int wordInPlane = clamp(slice, 0, map.slices - 1) >> 5;
    uint word = readColumns(column.at + plane + uint(wordInPlane));
    bool inRange = slice >= column.first && slice < column.end;
    return inRange ? int((word >> (slice & 31)) & 1u) : 0;
}

// The number of a plane's set slices from `first` up to, but without, `end`.
int countBetween(Column column, uint plane, int first, int end) {
    first = max(first, column.first);
    end = min(end, column.end);
    int count = 0;
    for (int word = first >> 5; 32 * word < end; word++) {
        uint bits = readColumns(column.at + plane + uint(word));
        count += bitCount(bits & bitsBetween(first, end, word));
    }
    return count;
}
