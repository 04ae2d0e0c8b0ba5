#version 450
// Flags and allocates the last level: each cell gets its bricks from the directory,
// and tells the directory where they are.
#include "pass.glsl"
#include "directory.glsl"
#include "pool.glsl"

INPUT_LIST(0, Cells)
layout(binding = 5) buffer DirectoryOut { uint words[]; };

void main() {
    MY_ITEM(Cells, index);
    uvec4 fragment = readCells(index);
    uvec2 key = keyOf(fragment);
    uint probe = 0u;
    while (probe < MOST_PROBES && readDirectory(slotOf(key, probe)).xy != key) probe++;
    uint slot = slotOf(key, probe), at = cellAbove(voxkilnOpen(0u), 4 * brickOf(fragment), 1);
    if (at == 0u) return;

    uvec2 twin = HAS(OVERLAY) ? cells[at] : uvec2(0);
    uint mask = readDirectory(slot).z | twin.x, next = take(bitCount(mask));
    if (next == 0u) {
        // An overlay's cell still points at the base's bricks, which later passes
        // would take for new ones and write to.
        cells[at] = uvec2(0);
        return;
    }
    cells[at] = uvec2(mask, next);
    words[4u * slot + 2u] = mask;
    words[4u * slot + 3u] = next;
    for (; HAS(OVERLAY) && mask != 0u; mask &= mask - 1u) cells[next++] = cells[childAt(twin, findLSB(mask), 1u)];
}
