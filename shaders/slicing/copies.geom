#version 450
// Draws the whole triangle into each of its slices, and leaves the clipping to the
// fragment shader (Gaitatzes, Mavridis and Papaioannou, section 3.2).
#include "emit.glsl"
#include "lib/int64.glsl"
#include "channel/facet.glsl"

layout(triangle_strip, max_vertices = 3 * SLICES_PER_RUN) out;

void main() {
    Run run = ownRun();
    vec3 normal = facetOf(run.a, run.b, run.c).normal;
    vec2 gradient = -normal.xy / normal.z;
    for (int slice = run.first; slice <= run.last; slice++) {
        emit(run, run.a.xy, slice, gradient);
        emit(run, run.b.xy, slice, gradient);
        emit(run, run.c.xy, slice, gradient);
        EndPrimitive();
    }
}
