#version 450
// Notes for each caster whether the light may reach it, and the slices behind it that
// hold receivers (Eisemann and Décoret, section 2).
#include "touch.glsl"

// The depth beyond which no light passes anywhere in the pixel.
float darkFrom() {
    uint at = ownCover(), whole = covers[at + COVER_WHOLE], sheet = covers[at + COVER_SHEET];
    bool seamless = sheet != 0u && (covers[at + COVER_EDGES] | covers[at + COVER_EDGES + 1u]) == 0u;
    return min(whole != 0u ? depthIn(~whole) : 1e30, seamless ? depthIn(sheet) : 1e30);
}

// Most fragments have nothing new to tell, and a stale read only costs an atomic.
void note(uint at, uint bits) {
    if ((bits & ~verdicts[at]) != 0u) atomicOr(verdicts[at], bits);
}

void main() {
    Touch t = ownTouch();
    if (!t.any) return;
    uint verdict = ownVerdict(), receivers = ownColumn() + map.planes[0].x, shaded = 0u;
    int first = ownSlice(t.near);
    for (int word = first >> 5; word < planeWords(); word++) {
        uint bits = columns[receivers + uint(word)] & bitsFrom(first, word);
        note(verdict + 1u + uint(word), bits);
        shaded |= bits;
    }
    note(verdict, (t.near <= darkFrom() ? VERDICT_LIT : 0u) | (shaded != 0u ? VERDICT_SHADES : 0u));
}
