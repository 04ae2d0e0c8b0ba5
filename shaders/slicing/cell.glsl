// The start of the shaders that have a thread for each brick of a cell.
#include "lib/compute.glsl"
#include "lib/fragment.glsl"
#include "sweep.glsl"

// This thread's brick, in a box of `bricks` bricks. Its y may lie beyond the box. A row
// of workgroups takes a layer of bricks, which spreads a wall over all lanes.
ivec3 ownBrick(ivec3 bricks) {
    int index = int(gl_GlobalInvocationID.x);
    return ivec3(index % bricks.x, index / bricks.x, gl_WorkGroupID.y);
}

// The bricks along each axis, from the cell's corner to the last voxel to set.
ivec3 bricksInUse() { return (args.last - args.corner) / 4 + 1; }

// The index of a position in a cube, with x running fastest.
int indexIn(ivec3 at, int side) { return at.x + side * (at.y + side * at.z); }
