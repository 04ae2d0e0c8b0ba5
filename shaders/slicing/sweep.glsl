// A sweep draws the slices along one axis of the grid. It sees triangles on the lattice,
// with that axis as z, and their depth is that z.
#include "layout.glsl"

layout(push_constant) uniform Push { SlicingArgs args; };

// No item of a list has this index, since the list's header is there.
const uint NO_RUN = 0u;

ivec3 toSweep(ivec3 v, int axis) { return axis == 0 ? v.yzx : axis == 1 ? v.zxy : v; }
ivec3 toGrid(ivec3 v, int axis) { return axis == 0 ? v.zxy : axis == 1 ? v.yzx : v; }

// The first and the last slice between two depths. A triangle that lies between two
// slices takes the upper, unless the grid ends there.
ivec2 slicesBetween(int low, int high, int axis) {
    int far = toSweep(args.dims, axis).z * LATTICE;
    ivec2 depths = ivec2(low, max(high - 1, low));
    bool inFarFace = low == far && high == far;
    return (depths - int(inFarFace)) >> LATTICE_BITS;
}
