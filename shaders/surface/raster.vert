#version 450
// Projects a triangle along its dominant axis, at one pixel a stamp, and dilates it
// until it covers the centre of every pixel that it touches. The draw has an instance
// for each lane of the list Large, and three vertices for each item of the longest lane.
#include "lib/common.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "projected.glsl"
#define VARYING out
#define IS_VERTEX
#include "varyings.glsl"

INPUT_LIST(1, Large)

// How far to dilate, in pixels: half a pixel's diagonal, and some more for a rasterizer
// that has 4 sub-pixel bits and also clips.
const float MARGIN = 0.9;
#include "lib/dilate.glsl"

const vec4 OFF_CANVAS = vec4(2, 2, 2, 1);

// Where a lattice point is on the canvas, in pixels.
vec2 toPixels(ivec2 point, ivec2 firstStamp) {
    const int pixel = STAMP_SIZE * LATTICE;
    return vec2(point - firstStamp * pixel) / pixel;
}

void main() {
    uvec2 span = spanOfLarge(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    gl_Position = OFF_CANVAS;
    if (index >= span.y) {
        return; // this lane is shorter than the longest
    }

    uvec3 owner = readLarge(index).xyz;
    Window window = windowOf(owner);
    Projected p = project(readTriangle(owner, args.dims), boxOf(window), args.dims);
    ivec2 firstStampOfWindow = turn(window.first, p.axis).xy >> 2;
    ivec2 firstStamp = firstStampOfWindow + args.canvasAt;
    send(p, firstStamp, owner);

    vec2 a = toPixels(p.t.a.xy, firstStamp);
    vec2 b = toPixels(p.t.b.xy, firstStamp);
    vec2 c = toPixels(p.t.c.xy, firstStamp);
    vec2 point = dilate(a, b, c, gl_VertexIndex % 3);
    gl_Position = vec4(point * (2.0 / float(args.canvasSize)) - 1.0, 0.5, 1.0);
}
