#version 450
// Replaces each entry of a tier with the sum of those before it in its fan, and
// hands the fan's total to the tier above. The last tier's goes to word 0.
#include "pass.glsl"

layout(binding = 2) buffer Offsets { uint offsets[]; };

void main() {
    uint first = threadIndex() << FAN_BITS, end = min(first + (1u << FAN_BITS), args.count), total = 0u;
    if (first >= end) return;
    for (uint at = args.tiers[args.level] + first; at < args.tiers[args.level] + end; at++) {
        uint count = offsets[at];
        offsets[at] = total;
        total += count;
    }
    offsets[args.level + 1 == TIERS ? 0u : args.tiers[min(args.level + 1, 3)] + threadIndex()] = total;
}
