#version 450
// Writes each fragment's voxels into its brick.
#include "pass.glsl"
#include "directory.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    Share mine = MY_ITEMS(Fragments, ITEMS_A_THREAD);
    if (mine.first >= mine.end) return;
    uint i = mine.first, probe = 0u;
    do {
        uvec4 fragment = readFragments(i);
        uvec2 key = keyOf(fragment);
        uvec4 entry = readDirectory(slotOf(key, probe));
        bool found = entry.xy == key || isEmpty(maskOf(fragment));
        uint brick = entry.w + bitCount(entry.z & bitOf(fragment) - 1u);
        // After an overflow the cell may have no bricks, or lack this one.
        bool hasBrick = found && entry.w != 0u && (entry.z & bitOf(fragment)) != 0u;
        uvec2 mask = mix(uvec2(0), maskOf(fragment), bvec2(hasBrick));
        if (mask.x != 0u) atomicOr(words[2u * brick], mask.x);
        if (mask.y != 0u) atomicOr(words[2u * brick + 1u], mask.y);
        probe = found ? 0u : probe + 1u;
        i += found ? STRIP : 0u;
    } while (i < mine.end && probe < MOST_PROBES);
}
