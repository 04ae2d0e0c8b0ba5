#version 450
// Tells the host's own shaders that something had too little room.
#include "lib/compute.glsl"

layout(push_constant) uniform Push { FlagArgs args; };
layout(binding = 0) readonly buffer Counts { uint counts[]; };
layout(binding = 1) writeonly buffer Flags { uint flags[]; };

void main() {
    if (threadIndex() == 0u && counts[args.count] > args.size) flags[args.flag] = 1u;
}
