#version 450
// One tier of the prefix sum, with a thread for each fan. It replaces each entry with
// the sum of those before it in its fan, and hands the fan's total to the tier above.
// The total of the top tier goes to TOTAL_WORD.
#include "pass.glsl"

layout(binding = 2) buffer Offsets { uint offsets[]; };

const uint FAN = 1u << FAN_BITS;
const int TOP_TIER = int(TIERS) - 1;

void main() {
    uint first = threadIndex() << FAN_BITS;
    uint end = min(first + FAN, args.count);
    if (first >= end) {
        return;
    }

    uint total = 0u;
    for (uint at = args.tiers[args.level] + first; at < args.tiers[args.level] + end; at++) {
        uint count = offsets[at];
        offsets[at] = total;
        total += count;
    }

    int tierAbove = args.level + 1;
    uint above = tierAbove == TIERS ? TOTAL_WORD : args.tiers[min(tierAbove, TOP_TIER)] + threadIndex();
    offsets[above] = total;
}
