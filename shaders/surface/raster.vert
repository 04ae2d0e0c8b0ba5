#version 450
// Projects a triangle along its dominant axis, at one pixel a tile, and dilates it
// until it covers the centre of every pixel that it touches.
#include "lib/common.glsl"
#include "triangle.glsl"
#include "job.glsl"
#include "projected.glsl"
#define VARYING out
#define IS_VERTEX
#include "varyings.glsl"

INPUT_LIST(1, Large)

// Half a pixel's diagonal, and room for a rasterizer with 4 sub-pixel bits that
// also clips.
const float MARGIN = 0.9;
#include "lib/dilate.glsl"

void main() {
    uvec2 span = spanOfLarge(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    gl_Position = vec4(2, 2, 2, 1); // off the canvas, for a lane that is shorter than the longest
    if (index >= span.y) return;

    uvec3 owner = readLarge(index).xyz;
    Projected p = project(readTriangle(owner, args.dims), Box(args.first, args.last), args.dims);
    ivec2 firstTile = (turn(args.first, p.axis).xy >> 2) + args.canvasAt;
    pass(p, firstTile, owner);

    const int pixel = 4 * LATTICE;
    vec2 a = vec2(p.t.a.xy - firstTile * pixel) / pixel, b = vec2(p.t.b.xy - firstTile * pixel) / pixel, c = vec2(p.t.c.xy - firstTile * pixel) / pixel;
    vec2 point = dilate(a, b, c, gl_VertexIndex % 3);
    gl_Position = vec4(point * (2.0 / float(args.canvasSize)) - 1.0, 0.5, 1.0);
}
