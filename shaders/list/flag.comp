#version 450
// Sets bits in a word of Flags if a list or a pool has overflowed. That is how the host's
// own shaders learn that a frame is incomplete.
#include "lib/compute.glsl"

layout(push_constant) uniform Push { FlagArgs args; };
layout(binding = 0) readonly buffer Counts { uvec2 counts[]; }; // x is a count, and y its capacity
layout(binding = 1) buffer Flags { uint flags[]; };

void main() {
    if (threadIndex() != 0u) {
        return;
    }
    uint word = flags[args.word] & ~args.clear;
    for (uint i = 0u; i < args.counts; i++) {
        bool overflowed = counts[i].x > counts[i].y;
        if (overflowed) {
            word |= args.set;
        }
    }
    flags[args.word] = word;
}
