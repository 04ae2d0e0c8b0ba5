// The start of both fragment shaders.
#include "lib/common.glsl"
#include "sweep.glsl"
#define VARYING in
#include "varyings.glsl"

layout(location = 0) out float occupancy;

// The pixel's centre, on the lattice.
ivec2 centre() { return (toSweep(args.corner, args.axis).xy + ivec2(gl_FragCoord.xy)) * LATTICE + LATTICE / 2; }

// Every copy of a triangle finds the same depth, so exactly one keeps the pixel.
bool isInSlice() {
    if (!HAS(CLIPS_FRAGMENTS)) return true;
    int depth = anchor.z + int(floor(dot(slope, vec2(centre() - anchor.xy))));
    return clamp(depth >> LATTICE_BITS, slices.x, slices.y) == slices.z;
}
