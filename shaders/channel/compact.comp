#version 450
// Copies the rows of each brick that a collection of the tree has kept, so that they follow each
// other in Spare, and points Links at their new places.
#include "pass.glsl"
#include "tree/layout.glsl"

INPUT(0, Values, 1, uint)
layout(binding = 2) buffer Links { uint links[]; };
layout(binding = 3) buffer State { ChannelState state; };
layout(binding = 4) writeonly buffer Spare { uint words[]; };
layout(binding = 5) readonly buffer Collected { TreeState bricks; };

void main() {
    uint brick = bricks.first + threadIndex();
    if (brick >= bricks.end) {
        return;
    }
    uint count = countOf(readPool(brick));
    uint row = atomicAdd(state.rows[args.counter], count);
    bool fits = row + count <= args.rows; // only the bricks of a frame that overflowed can make it false
    uint from = links[brick] * args.rowWords;
    links[brick] = fits ? row : 0u;
    for (uint i = 0u; fits && i < count * args.rowWords; i++) {
        words[row * args.rowWords + i] = readValues(from + i);
    }
}
