#version 450
// Ends the appends to a list, and prepares the indirect command that reads it.
#include "lib/common.glsl"

layout(local_size_x = 1) in;
layout(push_constant) uniform Push { SealArgs args; };
layout(binding = 0) buffer List { ListHeader header; uvec4 items[]; };

void main() {
    uint capacity = header.capacity;
    // The count alone would miss an overflow so large that it wrapped.
    bool overflowed = items[capacity] != uvec4(0);
    uint count = max(header.count, overflowed ? capacity + 1u : 0u);
    uint readable = min(count, capacity);
    uint perGroup = max(args.itemsAGroup, 1u);

    header.readable = readable;
    header.needed = max(header.needed, count);
    header.command = mix(dispatchOf((readable + perGroup - 1u) / perGroup), uvec4(3u * readable, 1u, 0u, 0u), bvec4(args.itemsAGroup == 0u));
}
