#version 450
// Copies the chain of sheets of each stamp to a run of consecutive items. Many blocks read each
// stamp's sheets, and along a chain every read would have to wait for the one before.
#include "lib/compute.glsl"
#include "lib/crossings.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { SheetArgs args; };
INPUT(0, Chains, 1, uint)
INPUT(1, Chained, 4, uvec4)
layout(binding = 2) writeonly buffer Runs { uvec2 runs[]; };
layout(binding = 3) writeonly buffer Sheets { uvec4 sheets[]; };
layout(binding = 4) buffer State { SheetState state; };

bool crossesFirstColumn(uvec4 words) { return (unpackSheet(words).columns & 1u) != 0u; }

void main() {
    uint stamp = args.first + threadIndex();
    if (threadIndex() >= args.count) {
        return;
    }
    uint head = readChains(stamp);
    Run run = Run(0u, 0u, 0u);
    uint next = head;
    while (next != 0u && run.count < MOST_SHEETS) {
        uvec4 words = readChained(next);
        run.count++;
        run.inFirstColumn += uint(crossesFirstColumn(words));
        next = words.x;
    }
    if (next != 0u) {
        state.tooDeep = 1u;
    }
    if (run.count > 0u) {
        run.first = atomicAdd(state.taken, run.count);
    }
    runs[stamp] = packRun(run);

    uint front = run.first;
    uint back = run.first + run.inFirstColumn;
    next = head;
    for (uint i = 0u; i < run.count; i++) {
        uvec4 words = readChained(next);
        bool goesFirst = crossesFirstColumn(words);
        sheets[goesFirst ? front : back] = words;
        front += uint(goesFirst);
        back += uint(!goesFirst);
        next = words.x;
    }
}
