#version 450
// Writes each fragment's voxels into its brick, which the directory names.
#include "pass.glsl"
#include "directory.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) buffer PoolOut { uint words[]; };
layout(binding = 3) buffer Shared { uint sharedWords[]; }; // for each brick, the voxels of several fragments
layout(binding = 5) writeonly buffer FragmentBricks { uint fragmentBricks[]; }; // each one's address, or 0

// Sets voxels in one word of the pool.
void setVoxels(uint word, uint voxels) {
    uint wereSet = 0u;
    if (voxels != 0u) {
        wereSet = atomicOr(words[word], voxels);
    }
    if (HAS(FINDS_SHARED) && (wereSet & voxels) != 0u) {
        atomicOr(sharedWords[word], wereSet & voxels);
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
        uint slot = slotOf(fragment, probe);
        bool found = isSlotOf(fragment, slot);

        // A fragment may have no entry, if it has no voxels or the directory has overflowed.
        bool done = found || isEmpty(maskOf(fragment)) || probe + 1u == MOST_PROBES;

        uvec2 entry = readDirectory(entryAt(slot));
        uint bricks = entry.x;
        uint firstBrick = entry.y;
        uint bricksBefore = bricks & (bitOf(fragment) - 1u);
        uint brick = firstBrick + bitCount(bricksBefore);
        // After an overflow the cell may have no bricks, or lack this one.
        bool hasBrick = found && firstBrick != 0u && (bricks & bitOf(fragment)) != 0u;
        uvec2 voxels = mix(uvec2(0), maskOf(fragment), bvec2(hasBrick));
        setVoxels(2u * brick, voxels.x);
        setVoxels(2u * brick + 1u, voxels.y);
        if (HAS(FINDS_SHARED)) {
            fragmentBricks[i] = hasBrick ? brick : 0u;
        }

        probe = done ? 0u : probe + 1u;
        i += done ? STRIP : 0u;
    } while (i < mine.end);
}
