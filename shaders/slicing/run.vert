#version 450
// Hands the vertices of a run's triangle to the geometry shader.
#include "lib/common.glsl"
#include "sweep.glsl"

INPUT_LIST(0, Runs)
INPUT(6, Vertices, 4, ivec4)

layout(location = 0) out ivec4 corner; // and the run's first slice
layout(location = 1) out uint run;     // 0 beyond the end of a lane

void main() {
    uvec2 span = spanOfRuns(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    corner = ivec4(0);
    run = 0u;
    if (index >= span.y) return;
    uvec4 item = readRuns(index);
    corner = ivec4(toSweep(readVertices(item[gl_VertexIndex % 3]).xyz, args.axis), item.w);
    run = index;
}
