// The start of both geometry shaders. An invocation draws one run of a triangle's slices.
#include "lib/common.glsl"
#include "sweep.glsl"
#define VARYING out
#include "varyings.glsl"

// What run.vert hands over.
layout(triangles) in;
layout(location = 0) in ivec4 corners[];
layout(location = 1) in uint runs[];

struct Run {
    ivec3 a, b, c;   // the triangle's vertices on the sweep's axes, by rising depth
    ivec2 slices;    // the first and the last of the whole triangle
    int first, last; // the slices of this run
};

void sortByDepth(inout ivec3 low, inout ivec3 high) {
    ivec3 oldLow = low;
    bvec3 swap = bvec3(low.z > high.z);
    low = mix(low, high, swap);
    high = mix(high, oldLow, swap);
}

// Beyond the end of a lane, the run has no slices.
Run ownRun() {
    ivec3 a = corners[0].xyz;
    ivec3 b = corners[1].xyz;
    ivec3 c = corners[2].xyz;
    sortByDepth(a, b);
    sortByDepth(b, c);
    sortByDepth(a, b);

    ivec2 triangleSlices = slicesBetween(a.z, c.z, args.axis);
    int lastInCell = min(triangleSlices.y, toSweep(args.last, args.axis).z);
    int first = corners[0].w;
    int last = min(first + SLICES_PER_RUN - 1, lastInCell);
    return Run(a, b, c, triangleSlices, first, runs[0] == NO_RUN ? first - 1 : last);
}

// Emits a vertex at a point of the lattice, into a slice's layer. `gradient` is that of
// the triangle's depth, which only CLIPS_FRAGMENTS needs.
void emit(Run run, ivec2 point, int slice, vec2 gradient) {
    ivec3 cell = toSweep(args.corner, args.axis);
    vec2 inCell = vec2(point - cell.xy * LATTICE);
    gl_Position = vec4(inCell * (2.0 / float(args.side * LATTICE)) - 1.0, 0.5, 1.0);
    gl_Layer = slice - cell.z;
    anchor = ivec4(run.a, runs[0]);
    slope = gradient;
    slices = ivec3(run.slices, slice);
    EmitVertex();
}
