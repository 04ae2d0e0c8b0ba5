#version 450
// Enters each fragment's brick in the directory, and lists the first fragment of
// each cell.
#include "pass.glsl"
#include "directory.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) buffer DirectoryOut { uint words[]; };
OUTPUT_LIST(3, Cells)

void main() {
    Share mine = MY_ITEMS(Fragments, ITEMS_A_THREAD);
    if (mine.first >= mine.end) return;
    uint i = mine.first, probe = 0u, firsts = 0u;
    while (i < mine.end && probe < MOST_PROBES) {
        uvec4 fragment = readFragments(i);
        uvec2 key = keyOf(fragment);
        uint slot = slotOf(key, probe), bit = bitOf(fragment);
        // A word that is set never changes, and a stale zero only costs an atomic.
        uvec4 entry = readDirectory(slot);
        bool wanted = HAS(KEEP_EMPTY) || !isEmpty(maskOf(fragment));
        if (wanted && entry.x == 0u) entry.x = atomicCompSwap(words[4u * slot], 0u, key.x);
        bool fits = wanted && (entry.x == 0u || entry.x == key.x);
        if (fits && entry.y == 0u) entry.y = atomicCompSwap(words[4u * slot + 1u], 0u, key.y);
        bool claimed = fits && entry.y == 0u;
        fits = claimed || fits && entry.y == key.y;
        if (fits && (entry.z & bit) == 0u) atomicOr(words[4u * slot + 2u], bit);

        firsts |= uint(claimed) << (i - mine.first) / STRIP;
        bool done = fits || !wanted;
        probe = done ? 0u : probe + 1u;
        i += done ? STRIP : 0u;
    }

    // The directory grows with the list of cells.
    if (probe == MOST_PROBES) atomicMax(tallyCells.needed, (1u << args.slotBits) / LANES);
    if (firsts == 0u) return;
    uint place = reserveCells(bitCount(firsts));
    do {
        putCells(place++, readFragments(mine.first + STRIP * findLSB(firsts)));
        firsts &= firsts - 1u;
    } while (firsts != 0u);
}
