#version 450
// Flags and allocates the last level: each cell gets its bricks from the directory,
// and tells the directory where they are.
#include "lib/compute.glsl"
#include "descend.glsl"
#include "directory.glsl"
#include "pool.glsl"

INPUT_LIST(0, Cells)
layout(binding = 5) buffer DirectoryOut { uint words[]; };

void main() {
    Share mine = MY_ITEMS(Cells, 1u);
    if (mine.first >= mine.end) return;
    uvec4 fragment = readCells(mine.first);
    uvec2 key = keyOf(fragment);
    uint probe = 0u;
    while (probe < MOST_PROBES && readDirectory(slotOf(key, probe, args.slotBits)).xy != key) probe++;
    uint slot = slotOf(key, probe, args.slotBits);
    uvec4 entry = readDirectory(slot);

    uint node = descend(args.root, args.depth, brickOf(fragment), 1u);
    uint first = take(bitCount(entry.z));
    if (node == 0u || first == 0u) return;
    cells[node + childOf(brickOf(fragment), 0u) / 32u] = uvec2(entry.z, first);
    words[4u * slot + 3u] = first;
}
