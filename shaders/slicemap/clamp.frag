#version 450
// Draws the clamped volumes of the casters that are kept, and where they start.
#include "touch.glsl"

void main() {
    Touch t = ownTouch();
    uint verdict = ownVerdict(), column = ownColumn();
    if (!t.any || !t.centre || readVerdicts(verdict) != (VERDICT_LIT | VERDICT_SHADES)) return;
    float depth = 0.5 * (t.near + t.far);
    atomicMax(columns[column + COLUMN_NEAREST], ~depthBits(depth));
    int first = ownSlice(depth);
    for (int word = first >> 5; word < planeWords(); word++) {
        uint at = column + map.planes[1].x + uint(word), bits = readVerdicts(verdict + 1u + uint(word)) & bitsFrom(first, word);
        if ((bits & ~readColumns(at)) != 0u) atomicOr(columns[at], bits); // a stale read only costs an atomic
    }
}
