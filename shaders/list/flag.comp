#version 450
// Tells the host's own shaders that something had too little room.
#include "lib/compute.glsl"

layout(push_constant) uniform Push { FlagArgs args; };
layout(binding = 0) readonly buffer Counts { uvec2 counts[]; }; // a count, and the most that had room
layout(binding = 1) buffer Flags { uint flags[]; };

void main() {
    if (threadIndex() != 0u) return;
    uint word = flags[args.word] & ~args.clear;
    for (uint i = 0u; i < args.counts; i++) {
        if (counts[i].x > counts[i].y) word |= args.set;
    }
    flags[args.word] = word;
}
