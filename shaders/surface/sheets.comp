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

const uint SHEETS_A_TURN = HAS(LONG_CHAINS) ? DEEP_SHEETS_A_TURN : 1u;

// Counts the sheets of the chain that starts at `next`, and leaves `next` at the first one not counted.
Run countChain(inout uint next) {
    Run run = Run(0u, 0u, 0u);
    while (next != 0u && run.count < MOST_TURNS * SHEETS_A_TURN) {
        [[unroll]] for (uint i = 0u; i < DEEP_SHEETS_A_TURN; i++) {
            if (i < SHEETS_A_TURN && next != 0u) {
                uvec4 words = readChained(next);
                run.count++;
                run.inFirstColumn += uint(crossesFirstColumn(words));
                next = words.x;
            }
        }
    }
    return run;
}

void copyChain(uint next, Run run) {
    uint front = run.first;
    uint back = run.first + run.inFirstColumn;
    for (uint copied = 0u; copied < run.count; copied += SHEETS_A_TURN) {
        [[unroll]] for (uint i = 0u; i < DEEP_SHEETS_A_TURN; i++) {
            if (i < SHEETS_A_TURN && copied + i < run.count) {
                uvec4 words = readChained(next);
                bool goesFirst = crossesFirstColumn(words);
                sheets[goesFirst ? front : back] = words;
                front += uint(goesFirst);
                back += uint(!goesFirst);
                next = words.x;
            }
        }
    }
}

void main() {
    uint stamp = args.first + threadIndex();
    if (threadIndex() >= args.count) {
        return;
    }
    uint head = readChains(stamp);
    uint notCounted = head;
    Run run = countChain(notCounted);
    if (notCounted != 0u || run.inFirstColumn > MOST_IN_FIRST_COLUMN) {
        state.tooDeep = HAS(LONG_CHAINS) ? TOO_DEEP_TO_FILL : NEEDS_LONG_CHAINS;
        run = Run(0u, 0u, 0u);
    }
    if (run.count > 0u) {
        run.first = atomicAdd(state.taken, run.count);
    }
    runs[stamp] = packRun(run);
    copyChain(head, run);
}
