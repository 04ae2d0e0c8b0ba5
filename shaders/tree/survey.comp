#version 450
// Enters each fragment's brick in the directory, and lists the first fragment of
// each cell.
#include "pass.glsl"
#include "directory.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) buffer DirectoryOut { uint words[]; };
OUTPUT_LIST(3, Cells)

// Appends fragments to Cells. Bit n of `chosen` stands for the one at first + STRIP * n.
void listCells(uint first, uint chosen) {
    uint place = reserveCells(bitCount(chosen));
    do {
        putCells(place, readFragments(first + STRIP * findLSB(chosen)));
        place++;
        chosen &= chosen - 1u; // clears the lowest bit
    } while (chosen != 0u);
}

void main() {
    Share mine = MY_ITEMS(Fragments, ITEMS_PER_THREAD);
    if (mine.first >= mine.end) {
        return;
    }

    // One loop over the fragments and their probes, so that no thread waits for another's probes.
    uint i = mine.first;
    uint probe = 0u;
    uint firsts = 0u; // a bit for each of this thread's fragments that is the first of its cell
    while (i < mine.end && probe < MOST_PROBES) {
        uvec4 fragment = readFragments(i);
        uvec2 key = keyOf(fragment);
        uint slot = slotOf(key, probe);
        uint bit = bitOf(fragment);
        // A word of a key never changes once it is set, and reading a stale 0 only costs an atomic.
        uvec4 entry = readDirectory(slot);
        bool wanted = HAS(KEEP_EMPTY) || !isEmpty(maskOf(fragment));

        // A key is written a word at a time. The thread that writes its second word has
        // claimed the entry. A swap returns 0 to the thread that won it.
        if (wanted && entry.x == 0u) {
            entry.x = atomicCompSwap(words[wordOfEntry(slot, ENTRY_KEY_X)], 0u, key.x);
        }
        bool firstWordMatches = wanted && (entry.x == 0u || entry.x == key.x);
        if (firstWordMatches && entry.y == 0u) {
            entry.y = atomicCompSwap(words[wordOfEntry(slot, ENTRY_KEY_Y)], 0u, key.y);
        }
        bool claimed = firstWordMatches && entry.y == 0u;
        bool found = claimed || (firstWordMatches && entry.y == key.y);
        if (found && (entry.z & bit) == 0u) {
            atomicOr(words[wordOfEntry(slot, ENTRY_BRICKS)], bit);
        }

        firsts |= uint(claimed) << ((i - mine.first) / STRIP);
        bool done = found || !wanted;
        probe = done ? 0u : probe + 1u;
        i += done ? STRIP : 0u;
    }

    // The host sizes the directory by the list of cells, so a crowded one asks for a longer list.
    if (probe == MOST_PROBES) {
        atomicMax(tallyCells.needed, (1u << args.slotBits) / LANES);
    }
    if (firsts == 0u) {
        return;
    }
    listCells(mine.first, firsts);
}
