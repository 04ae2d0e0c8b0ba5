// The start of the shaders that have a thread for each brick of a cell.
#include "lib/compute.glsl"
#include "lib/fragment.glsl"
#include "sweep.glsl"

// A row of workgroups takes a layer of bricks, which spreads a wall over all lanes.
ivec3 myBrick(ivec3 bricks) {
    int index = int(gl_GlobalInvocationID.x);
    return ivec3(index % bricks.x, index / bricks.x, gl_WorkGroupID.y);
}

ivec3 bricksInUse() { return (args.last - args.corner) / 4 + 1; }
int indexIn(ivec3 at, int side) { return at.x + side * (at.y + side * at.z); }
