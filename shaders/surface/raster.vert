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

// Returns one corner of a triangle that holds (a, b, c) and its margin. ab must be
// the longest edge. A sliver is first made as wide as the margins, or its corners
// would fly off without bound.
vec2 dilate(vec2 a, vec2 b, vec2 c, int corner) {
    float base = distance(a, b);
    vec2 along = base > 0.0 ? (b - a) / base : vec2(1, 0), across = vec2(-along.y, along.x);
    vec2 apex = vec2(dot(c - a, along), dot(c - a, across));
    if (apex.y < 0.0) across = -across;
    base = max(base, 2.0 * MARGIN);
    apex = vec2(clamp(apex.x, 0.0, base), max(abs(apex.y), 2.0 * MARGIN));

    // Moving every edge out by the margin scales the triangle about its incentre.
    float left = length(apex), right = distance(apex, vec2(base, 0));
    vec2 incentre = (left * vec2(base, 0) + base * apex) / (base + left + right);
    vec2 point = corner == 0 ? vec2(0) : corner == 1 ? vec2(base, 0) : apex;
    point += (point - incentre) * (MARGIN / incentre.y);
    return a + point.x * along + point.y * across;
}

void main() {
    uvec2 span = spanOfLarge(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    gl_Position = vec4(2, 2, 2, 1); // off the canvas, for a shard that is shorter than the longest
    if (index >= span.y) return;

    uvec3 owner = readLarge(index).xyz;
    Projected p = project(readTriangle(owner, args.dims), Box(args.first, args.last), args.dims);
    ivec2 firstTile = (turn(args.first, p.axis).xy >> 2) + args.canvasAt;
    pass(p, firstTile, owner);

    const int pixel = 4 * LATTICE;
    vec2 a = vec2(p.t.a.xy - firstTile * pixel) / pixel, b = vec2(p.t.b.xy - firstTile * pixel) / pixel, c = vec2(p.t.c.xy - firstTile * pixel) / pixel;
    float ab = distance(a, b), bc = distance(b, c), ca = distance(c, a);
    bool fromA = ab >= max(bc, ca), fromB = !fromA && bc >= ca;
    vec2 point = dilate(fromA ? a : fromB ? b : c, fromA ? b : fromB ? c : a, fromA ? c : fromB ? a : b, gl_VertexIndex % 3);
    gl_Position = vec4(point * (2.0 / float(args.canvasSize)) - 1.0, 0.5, 1.0);
}
