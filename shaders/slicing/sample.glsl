// The start of both fragment shaders.
#include "lib/common.glsl"
#include "sweep.glsl"
#define VARYING in
#include "varyings.glsl"

layout(location = 0) out float occupancy;

// The pixel's centre, on the lattice.
ivec2 pixelCentre() {
    ivec2 column = toSweep(args.corner, args.axis).xy + ivec2(gl_FragCoord.xy);
    return column * LATTICE + LATTICE / 2;
}

// Whether the triangle passes the pixel's centre within the slice that is being drawn.
// Every copy of a triangle finds the same depth, so exactly one keeps the pixel.
bool isInSlice() {
    if (!HAS(CLIPS_FRAGMENTS)) {
        return true;
    }
    int depth = anchor.z + int(floor(dot(slope, vec2(pixelCentre() - anchor.xy))));
    int slice = clamp(depth >> LATTICE_BITS, slices.x, slices.y);
    return slice == slices.z;
}
