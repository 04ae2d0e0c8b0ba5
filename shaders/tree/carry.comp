#version 450
// Lets a table that has an entry for each address follow the cells that have been copied.
#include "lib/compute.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { CarryArgs args; };
INPUT(0, Origins, 1, uint) // from args.start on: where each cell was copied from, or 0
INPUT(1, Table, 1, uint)
layout(binding = 2) writeonly buffer TableOut { uint words[]; };

void main() {
    if (threadIndex() >= args.cells) {
        return;
    }
    uint from = readOrigins(threadIndex()) * args.words;
    uint to = (args.start + threadIndex()) * args.words;
    for (uint i = 0u; from != 0u && i < args.words; i++) {
        words[to + i] = readTable(from + i);
    }
}
