#version 450
// Ends the appends to a list, and prepares the indirect command that reads it.
#include "lib/compute.glsl"

layout(push_constant) uniform Push { SealArgs args; };
layout(binding = 0) buffer List {
    Lane lanes[LANES];
    ListTally tally;
    uvec4 items[];
};

// The indirect command over lanes of up to `longest` items. A draw has an instance for
// each lane, and a dispatch a row of workgroups.
uvec4 commandFor(uint longest) {
    bool draws = args.itemsPerGroup == 0u;
    uint perGroup = max(args.itemsPerGroup, 1u);
    return draws ? uvec4(3u * longest, LANES, 0u, 0u)
                 : uvec4((longest + perGroup - 1u) / perGroup, LANES, 1u, 0u);
}

// Where a chunk of a lane with `count` items starts. Each lane rounds differently, so that
// lanes with fewer items than there are chunks do not all put them in the last.
uint chunkStart(uint chunk, uint lane, uint count) {
    uint rounding = lane * args.chunks / LANES;
    return (count * chunk + rounding) / args.chunks;
}

void main() {
    if (threadIndex() != 0u) {
        return;
    }
    uint stride = uint(items.length()) / LANES;
    uint capacity = stride - 1u; // without the spare item
    uint total = 0u;
    uint longest = 0u;
    uint longestChunk = 0u;
    for (uint lane = 0u; lane < LANES; lane++) {
        uint count = lanes[lane].count;
        uint stored = min(count, capacity);
        uint first = chunkStart(args.chunk, lane, stored);
        uint end = chunkStart(args.chunk + 1u, lane, stored);
        uint laneStart = LIST_HEADER_ITEMS + lane * stride;
        lanes[lane].first = laneStart + first;
        lanes[lane].end = laneStart + end;
        total += count;
        longest = max(longest, count);
        longestChunk = max(longestChunk, end - first);
    }
    tally.count = total;
    tally.needed = max(tally.needed, longest);
    tally.command = commandFor(longestChunk);
}
