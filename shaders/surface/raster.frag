#version 450
// Voxelizes one stamp of one triangle in each pixel. The rasterizer only picks the
// stamps: the exact tests decide the voxels.
#include "lib/common.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "projected.glsl"
#define VARYING in
#include "varyings.glsl"
#include "plane.glsl"
#include "stamp.glsl"
#include "append.glsl"
#include "unturn.glsl"

void main() {
    Projected p = receivedTriangle();
    ivec2 corner = STAMP_SIZE * (receivedFirstStamp() + ivec2(gl_FragCoord.xy));
    bool beforeBox = any(lessThan(corner + (STAMP_SIZE - 1), p.box.first.xy));
    bool afterBox = any(greaterThan(corner, p.box.last.xy));
    // A helper invocation gets no result from an atomic, so it must not loop on one.
    if (gl_HelperInvocation || beforeBox || afterBox) {
        return;
    }
    Stamp stamp = stampOverlap(p, vicinityOf(p, corner), corner);
    appendStamp(stamp, p.axis, receivedOwner());
}
