#version 450
// Finds which voxels of each brick are inside.
#include "wind.glsl"

layout(binding = 7) writeonly buffer Outside { uint outsideOfBricks[]; };

// The winding numbers of a brick's voxels are counted all at once: each of their bits has a mask.
const int WINDING_BITS = RUN_COUNT_BITS;
const int USED_BITS = HAS(LONG_RUNS) ? WINDING_BITS : 15; // enough for the most sheets that a stamp may have

// A loop with so many live values is costly on lavapipe, so each turn takes several sheets.
const uint SHEETS_A_TURN = 4u;

// Adds 1 to the winding numbers of some voxels, or takes 1 away.
void count(inout uvec2 windings[WINDING_BITS], uvec2 voxels, bool adds) {
    uint carriesAtZero = adds ? 0u : ~0u;
    uvec2 carry = voxels;
    [[unroll]] for (int bit = 0; bit < WINDING_BITS; bit++) {
        uvec2 before = windings[bit];
        windings[bit] = before ^ carry;
        carry &= before ^ carriesAtZero;
    }
}

// The voxels of two layers, from `layer` on, that are above a sheet's crossings.
uint aboveSheet(Sheet sheet, int layer) {
    const uint bothLayers = 0x10001u;
    ivec2 overBase = layer + ivec2(0, 1) - sheet.base;
    uvec2 highest = uvec2(clamp(overBase, 0, SHEET_LAYERS - 1)); // the height that a crossing may have

    // Compare the heights with that, from their lowest bit up.
    uint isNoHigher = ~0u;
    [[unroll]] for (int bit = 0; bit < 3; bit++) {
        uint isClear = ~(sheet.heightBits[bit] * bothLayers);
        uint mayBeSet = (((highest.x >> bit) & 1u) | (((highest.y >> bit) & 1u) << 16)) * 0xffffu;
        isNoHigher = (isClear & mayBeSet) | ((isClear | mayBeSet) & isNoHigher);
    }
    uint overOrAtBase = (overBase.x >= 0 ? 0xffffu : 0u) | (overBase.y >= 0 ? 0xffff0000u : 0u);
    return (sheet.columns * bothLayers) & isNoHigher & overOrAtBase;
}

uvec2 voxelsInside(ivec3 corner, Window window) {
    uvec2 windings[WINDING_BITS];
    [[unroll]] for (int bit = 0; bit < WINDING_BITS; bit++) {
        windings[bit] = uvec2(0);
    }
    Run run = runAt(window, corner.xy);
    for (uint first = 0u; first < run.count; first += SHEETS_A_TURN) {
        [[unroll]] for (uint i = 0u; i < SHEETS_A_TURN; i++) {
            Sheet sheet = sheetOf(run, run.count, first + i);
            count(windings, uvec2(aboveSheet(sheet, corner.z), aboveSheet(sheet, corner.z + 2)), sheet.enters);
        }
    }

    uvec2 notZero = uvec2(0);
    [[unroll]] for (int bit = 0; bit < WINDING_BITS; bit++) {
        notZero |= bit < USED_BITS ? windings[bit] : uvec2(0); // the compiler drops the bits that are not read
    }
    return HAS(BY_PARITY) ? windings[0] : notZero;
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uint address = addressOf(block);
    Window window = windowOf(block);
    ivec3 corner = cornerOf(block);
    uvec2 inside = voxelsInside(corner, window) & maskOfRange(window.first - corner, window.last - corner);

    uvec2 surface = readPool(address);
    if (HAS(ONLY_SURFACE)) {
        inside &= surface;
    }
    uint outside = countOf(surface & ~inside);
    if (HAS(NOTE_OUTSIDE)) {
        outsideOfBricks[address] = outside;
    } else if (HAS(KEEP_SURFACE)) {
        atomicAdd(state.outside[OUTSIDE_STRIDE * ownLane()], outside);
    }
    if (HAS(KEEP_SURFACE)) {
        inside |= surface;
    }
    words[2u * address] = inside.x;
    words[2u * address + 1u] = inside.y;
}
