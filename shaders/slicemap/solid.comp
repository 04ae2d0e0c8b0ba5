#version 450
// Fills each column from its front faces to its back faces, with no flood (Eisemann and
// Décoret, section 1). It counts them, so solids may overlap or face inward.
#include "derive.glsl"

void main() {
    if (ownPixel().y >= map.size.y) return;
    Column c = openColumn(ownPixel(), 0);
    uvec4 planes = storedMap.planes[volume];
    int inside = int(tallyOf(c, volume, TALLY_ENTERED));
    for (int word = c.first >> 5; 32 * word < c.end; word++) {
        uint fronts = readColumns(c.at + planes.x + uint(word)), backs = readColumns(c.at + planes.y + uint(word)), solid = inside != 0 ? ~0u : 0u;
        for (uint changes = fronts ^ backs; changes != 0u; changes &= changes - 1u) {
            uint onwards = ~0u << findLSB(changes);
            inside += (fronts >> findLSB(changes) & 1u) != 0u ? 1 : -1;
            solid = inside != 0 ? solid | onwards : solid & ~onwards;
        }
        columnsOut[c.at + planes.z + uint(word)] = solid & bitsBetween(c.first, c.end, word);
    }
}
