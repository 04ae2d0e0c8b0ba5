#version 450
// Cuts a triangle into a strip for each slice (Gaitatzes, Mavridis and Papaioannou,
// section 3.1). A strip lies between the edge ac, which spans all depths, and the two
// short edges ab and bc.
#include "emit.glsl"

// Four vertices a slice, and the triangle's middle one.
layout(triangle_strip, max_vertices = 4 * SLICES_PER_RUN + 1) out;

// The point at a depth on the edge from low to high. Both triangles that share the edge
// get the same point.
ivec2 onEdge(ivec3 low, ivec3 high, int depth) {
    if (depth >= high.z) {
        return high.xy;
    }
    float share = float(depth - low.z) / float(high.z - low.z);
    return low.xy + ivec2(round(vec2(high.xy - low.xy) * share));
}

ivec2 onLongEdge(Run run, int depth) { return onEdge(run.a, run.c, depth); }

ivec2 onShortEdges(Run run, int depth) {
    return depth <= run.b.z ? onEdge(run.a, run.b, depth) : onEdge(run.b, run.c, depth);
}

// A strip needs no gradient, since none of its fragments is clipped.
void emit(Run run, ivec2 point, int slice) { emit(run, point, slice, vec2(0)); }

void main() {
    Run run = ownRun();
    for (int slice = run.first; slice <= run.last; slice++) {
        int low = max(slice * LATTICE, run.a.z);
        int high = min((slice + 1) * LATTICE, run.c.z);
        bool inOneSlice = run.slices.x == run.slices.y;
        if (inOneSlice) {
            emit(run, run.a.xy, slice);
            emit(run, run.b.xy, slice);
            emit(run, run.c.xy, slice);
        } else {
            // The slice that holds the middle vertex gets a pentagon.
            bool holdsMiddle = low < run.b.z && run.b.z < high;
            ivec2 upperShort = onShortEdges(run, high);
            emit(run, onShortEdges(run, low), slice);
            emit(run, onLongEdge(run, low), slice);
            emit(run, holdsMiddle ? run.b.xy : upperShort, slice);
            emit(run, onLongEdge(run, high), slice);
            if (holdsMiddle) {
                emit(run, upperShort, slice);
            }
        }
        EndPrimitive();
    }
}
