#version 450
// Hands the vertices of a run's triangle to the geometry shader. The draw has an
// instance for each lane of Runs.
#include "lib/common.glsl"
#include "sweep.glsl"

INPUT_LIST(0, Runs)
INPUT(6, Vertices, 4, ivec4)

layout(location = 0) out ivec4 corner; // the vertex on the sweep's axes, then the run's first slice
layout(location = 1) out uint run;     // its index in Runs; NO_RUN beyond the end of a lane

void main() {
    uvec2 span = spanOfRuns(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    corner = ivec4(0);
    run = NO_RUN;
    if (index >= span.y) {
        return;
    }
    uvec4 item = readRuns(index);
    ivec3 vertex = readVertices(item[gl_VertexIndex % 3]).xyz;
    uint firstSlice = item.w;
    corner = ivec4(toSweep(vertex, args.axis), firstSlice);
    run = index;
}
