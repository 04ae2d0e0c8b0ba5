#version 450
// Draws the whole triangle into each of its slices, and leaves the clipping to the
// fragment shader (Gaitatzes, Mavridis and Papaioannou, section 3.2).
#include "emit.glsl"
#include "lib/int64.glsl"
#include "channel/piece.glsl"

layout(triangle_strip, max_vertices = 3 * SLICES_A_RUN) out;

void main() {
    Run r = thisRun();
    vec3 normal = facetOf(r.a, r.b, r.c).normal;
    vec2 gradient = -normal.xy / normal.z;
    for (int slice = r.first; slice <= r.last; slice++) {
        emit(r, r.a.xy, slice, gradient);
        emit(r, r.b.xy, slice, gradient);
        emit(r, r.c.xy, slice, gradient);
        EndPrimitive();
    }
}
