// A triangle as a sweep sees it: on the lattice, with z along the sweep's axis.
#include "layout.glsl"

layout(push_constant) uniform Push { SlicingArgs args; };

ivec3 toSweep(ivec3 v, int axis) { return axis == 0 ? v.yzx : axis == 1 ? v.zxy : v; }
ivec3 toGrid(ivec3 v, int axis) { return axis == 0 ? v.zxy : axis == 1 ? v.yzx : v; }

// The first and the last slice between two depths. A triangle that lies between two
// slices takes the upper, unless the grid ends there.
ivec2 slicesBetween(int low, int high, int axis) {
    int far = toSweep(args.dims, axis).z * LATTICE;
    return (ivec2(low, max(high - 1, low)) - int(low == far && high == far)) >> LATTICE_BITS;
}
