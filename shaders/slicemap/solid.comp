#version 450
// Fills each column from its front faces to its back faces, with no flood (Eisemann and
// Décoret, section 1). It keeps a winding number, so solids may overlap or face inward.
#include "derive.glsl"

void main() {
    if (ownPixel().y >= map.size.y) {
        return;
    }
    Column column = openColumn(ownPixel(), 0);
    uvec4 planes = storedMap.planes[volume];
    int winding = int(tallyOf(column, volume, TALLY_ENTERED));
    for (int word = wordOfSlice(column.first); 32 * word < column.end; word++) {
        uint fronts = readColumns(column.at + planes[FRONT_PLANE] + uint(word));
        uint backs = readColumns(column.at + planes[BACK_PLANE] + uint(word));
        uint solid = winding != 0 ? ~0u : 0u;

        // A front and a back in the same slice cancel.
        for (uint changes = fronts ^ backs; changes != 0u; changes = withoutLowestBit(changes)) {
            int bit = findLSB(changes);
            uint onwards = ~0u << bit;
            bool isFront = ((fronts >> bit) & 1u) != 0u;
            winding += isFront ? 1 : -1;
            solid = winding != 0 ? (solid | onwards) : (solid & ~onwards);
        }
        uint inRange = bitsBetween(column.first, column.end, word);
        columnsOut[column.at + planes[SOLID_PLANE] + uint(word)] = solid & inRange;
    }
}
