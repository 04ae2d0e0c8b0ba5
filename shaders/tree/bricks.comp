#version 450
// Writes each fragment's voxels into its brick, which the directory names.
#include "pass.glsl"
#include "directory.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) buffer PoolOut { uint words[]; };

void setVoxels(uint brick, uvec2 mask) {
    if (mask.x != 0u) {
        atomicOr(words[2u * brick], mask.x);
    }
    if (mask.y != 0u) {
        atomicOr(words[2u * brick + 1u], mask.y);
    }
}

void main() {
    Share mine = MY_ITEMS(Fragments, ITEMS_PER_THREAD);
    if (mine.first >= mine.end) {
        return;
    }

    // One loop over the fragments and their probes, so that no thread waits for another's probes.
    uint i = mine.first;
    uint probe = 0u;
    do {
        uvec4 fragment = readFragments(i);
        uvec2 key = keyOf(fragment);
        uvec4 entry = readDirectory(slotOf(key, probe));
        // A fragment without voxels may have no entry, and needs none.
        bool done = entry.xy == key || isEmpty(maskOf(fragment));

        uint bricks = entry.z;
        uint firstBrick = entry.w;
        uint bricksBefore = bricks & (bitOf(fragment) - 1u);
        uint brick = firstBrick + bitCount(bricksBefore);
        // After an overflow the cell may have no bricks, or lack this one.
        bool hasBrick = done && firstBrick != 0u && (bricks & bitOf(fragment)) != 0u;
        setVoxels(brick, mix(uvec2(0), maskOf(fragment), bvec2(hasBrick)));

        probe = done ? 0u : probe + 1u;
        i += done ? STRIP : 0u;
    } while (i < mine.end && probe < MOST_PROBES);
}
