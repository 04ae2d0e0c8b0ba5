#version 450
// Notes for each caster whether the light may reach it, and the slices behind it that
// hold receivers (Eisemann and Décoret, section 2).
#include "touch.glsl"

// The depth beyond which no light passes anywhere in the pixel.
float darkFrom() {
    uint at = ownCover(), whole = readCovers(at + COVER_WHOLE), sheet = readCovers(at + COVER_SHEET);
    bool seamless = sheet != 0u && (readCovers(at + COVER_EDGES) | readCovers(at + COVER_EDGES + 1u)) == 0u;
    return min(whole != 0u ? depthIn(~whole) : 1e30, seamless ? depthIn(sheet) : 1e30);
}

// Most fragments have nothing new to tell, and a stale read only costs an atomic.
void note(uint at, uint bits) {
    if ((bits & ~readVerdicts(at)) != 0u) atomicOr(verdicts[at], bits);
}

void main() {
    Touch t = ownTouch();
    if (!t.any) return;
    uint verdict = ownVerdict(), receivers = ownColumn() + map.planes[0].x, shaded = 0u;
    int first = ownSlice(t.near);
    uint runs = readColumns(ownColumn() + COLUMN_RUNS) & ~0u << (first >> 5) / wordsARun();
    for (int step = 0; runs != 0u; step = step + 1 == wordsARun() ? 0 : step + 1) {
        int word = min(findLSB(runs) * wordsARun() + step, planeWords() - 1);
        uint bits = readColumns(receivers + uint(word)) & bitsFrom(first, word);
        note(verdict + 1u + uint(word), bits);
        shaded |= bits;
        runs &= step + 1 == wordsARun() ? runs - 1u : runs;
    }
    note(verdict, (t.near <= darkFrom() ? VERDICT_LIT : 0u) | (shaded != 0u ? VERDICT_SHADES : 0u));
}
