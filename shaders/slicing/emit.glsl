// The start of both geometry shaders.
#include "lib/common.glsl"
#include "sweep.glsl"
#define VARYING out
#include "varyings.glsl"

layout(triangles) in;
layout(location = 0) in ivec4 corners[];
layout(location = 1) in uint runs[];

struct Run {
    ivec3 a, b, c; // by depth
    ivec2 all;     // the triangle's slices
    int first, last;
};

void order(inout ivec3 low, inout ivec3 high) {
    ivec3 was = low;
    bvec3 swap = bvec3(low.z > high.z);
    low = mix(low, high, swap);
    high = mix(high, was, swap);
}

Run thisRun() {
    ivec3 a = corners[0].xyz, b = corners[1].xyz, c = corners[2].xyz;
    order(a, b);
    order(b, c);
    order(a, b);
    ivec2 all = slicesBetween(a.z, c.z, args.axis);
    int first = corners[0].w, last = min(first + SLICES_A_RUN - 1, min(all.y, toSweep(args.last, args.axis).z));
    return Run(a, b, c, all, first, runs[0] == 0u ? first - 1 : last);
}

void emit(Run run, ivec2 point, int slice, vec2 gradient) {
    ivec3 cell = toSweep(args.corner, args.axis);
    gl_Position = vec4(vec2(point - cell.xy * LATTICE) * (2.0 / float(args.side * LATTICE)) - 1.0, 0.5, 1.0);
    gl_Layer = slice - cell.z;
    anchor = ivec4(run.a, runs[0]);
    slope = gradient;
    slices = ivec3(run.all, slice);
    EmitVertex();
}
