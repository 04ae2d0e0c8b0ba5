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

// Makes a free slot of a hash table that of a key. It returns whether the slot is now that key's.
bool claim(uint slot, uvec2 key, bool wanted) {
    // A word of a key never changes once it is set, and reading a stale 0 only costs an atomic.
    uvec2 found = readDirectory(keyAt(slot));

    // A key is written a word at a time. A swap returns 0 to the thread that won it.
    if (wanted && found.x == 0u) {
        found.x = atomicCompSwap(words[2u * keyAt(slot)], 0u, key.x);
    }
    bool firstWordMatches = wanted && (found.x == 0u || found.x == key.x);
    if (firstWordMatches && found.y == 0u) {
        found.y = atomicCompSwap(words[2u * keyAt(slot) + 1u], 0u, key.y);
    }
    return firstWordMatches && (found.y == 0u || found.y == key.y);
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
        uint slot = slotOf(fragment, probe);
        bool wanted = HAS(KEEP_EMPTY) || !isEmpty(maskOf(fragment));
        bool found = wanted;
        if (!HAS(DENSE)) {
            found = claim(slot, keyOf(fragment), wanted);
        }

        // Most fragments find their brick entered already.
        uint bricksBefore = readDirectory(entryAt(slot)).x;
        if (found && (bricksBefore & bitOf(fragment)) == 0u) {
            bricksBefore = atomicOr(words[2u * entryAt(slot)], bitOf(fragment));
        }

        firsts |= uint(found && bricksBefore == 0u) << ((i - mine.first) / STRIP);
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
