#version 450
// Draws the clamped shadow volumes of the casters that are kept, and where they start.
#include "touch.glsl"

const uint KEPT = VERDICT_LIT | VERDICT_SHADES;

void main() {
    Touch touch = ownTouch();
    uint verdict = ownVerdict();
    uint column = ownColumn();
    if (!touch.any || !touch.centre || readVerdicts(verdict) != KEPT) {
        return;
    }
    float depth = 0.5 * (touch.near + touch.far);
    atomicMax(columns[column + COLUMN_NEAREST], ~depthBits(depth));

    int first = ownSlice(depth);
    for (int word = wordOfSlice(first); word < planeWords(); word++) {
        uint at = column + map.planes[CLAMPED_VOLUME][FRONT_PLANE] + uint(word);
        uint bits = readVerdicts(neededSlicesAt(verdict, word)) & bitsFrom(first, word);
        uint newBits = bits & ~readColumns(at); // a stale read only costs an atomic
        if (newBits != 0u) {
            atomicOr(columns[at], bits);
        }
    }
}
