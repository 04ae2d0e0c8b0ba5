#version 450
// Cuts a triangle into a strip for each slice (Gaitatzes, Mavridis and Papaioannou,
// section 3.1).
#include "emit.glsl"

// Four vertices a slice, and the triangle's middle one.
layout(triangle_strip, max_vertices = 4 * SLICES_A_RUN + 1) out;

// Where an edge has a depth. Both triangles at the edge get the same point.
ivec2 along(ivec3 low, ivec3 high, int depth) {
    if (depth >= high.z) return high.xy;
    return low.xy + ivec2(round(vec2(high.xy - low.xy) * (float(depth - low.z) / float(high.z - low.z))));
}

ivec2 onShortEdges(Run r, int depth) { return depth <= r.b.z ? along(r.a, r.b, depth) : along(r.b, r.c, depth); }

void main() {
    Run r = thisRun();
    for (int slice = r.first; slice <= r.last; slice++) {
        int low = max(slice * LATTICE, r.a.z), high = min((slice + 1) * LATTICE, r.c.z);
        if (r.all.x == r.all.y) {
            emit(r, r.a.xy, slice, vec2(0));
            emit(r, r.b.xy, slice, vec2(0));
            emit(r, r.c.xy, slice, vec2(0));
        } else {
            bool bends = low < r.b.z && r.b.z < high;
            ivec2 upperShort = onShortEdges(r, high);
            emit(r, onShortEdges(r, low), slice, vec2(0));
            emit(r, along(r.a, r.c, low), slice, vec2(0));
            emit(r, bends ? r.b.xy : upperShort, slice, vec2(0));
            emit(r, along(r.a, r.c, high), slice, vec2(0));
            if (bends) emit(r, upperShort, slice, vec2(0));
        }
        EndPrimitive();
    }
}
