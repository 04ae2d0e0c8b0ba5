#version 450
// Ends the appends to a list, and prepares the indirect command that reads it.
#include "lib/compute.glsl"

layout(push_constant) uniform Push { SealArgs args; };
layout(binding = 0) buffer List { Lane lanes[LANES]; ListTally tally; uvec4 items[]; };

void main() {
    if (threadIndex() != 0u) return;
    uint stride = uint(items.length()) / LANES, capacity = stride - 1u;
    uint total = 0u, longest = 0u;
    for (uint s = 0u; s < LANES; s++) {
        uint count = lanes[s].count, first = LIST_HEADER_ITEMS + s * stride;
        lanes[s].first = first;
        lanes[s].end = first + min(count, capacity);
        total += count;
        longest = max(longest, count);
    }
    tally.count = total;
    tally.needed = max(tally.needed, longest);

    longest = min(longest, capacity);
    uint perGroup = max(args.itemsAGroup, 1u);
    tally.command = args.itemsAGroup == 0u ? uvec4(3u * longest, LANES, 0u, 0u) : uvec4((longest + perGroup - 1u) / perGroup, LANES, 1u, 0u);
}
