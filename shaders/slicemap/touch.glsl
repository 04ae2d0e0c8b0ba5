// The start of the fragment shaders that cull shadow volumes. It finds how a triangle
// meets the whole of a pixel, in homogeneous coordinates, which need no clipping.
#include "lib/common.glsl"
#include "map.glsl"
#include "homogeneous.glsl"
#define VARYING in
#include "touch_varyings.glsl"

layout(push_constant) uniform Push { SliceDraw draw; };

// What earlier draws have written is fetched, which is far faster on lavapipe.
INPUT(11, Columns, 1, uint)
INPUT(12, Covers, 1, uint)
INPUT(13, Verdicts, 1, uint)
layout(binding = 7) buffer ColumnsOut { uint columns[]; };
layout(binding = 8) buffer CoversOut { uint covers[]; };
layout(binding = 9) buffer VerdictsOut { uint verdicts[]; };

struct Touch {
    bool any, centre, whole;
    float near, far; // no part of it in the pixel lies outside these depths
    int turn;        // 1 or -1, as it faces
    bvec3 edges;     // that cross the pixel, each opposite to the corner of its index
};

float spreadOf(vec3 line) { return HALF_PIXEL * (abs(line.x) + abs(line.y)); }
float sizeOf(vec3 a, vec3 b, vec3 c) { return abs(a.z) * dot(abs(b.xy), abs(c.yx)); }

// The depths of the triangle's plane over the pixel, within those of its corners.
vec2 depthsOver(mat3 lines, float det, bool sound) {
    vec3 ahead = vec3(corners[0].w, corners[1].w, corners[2].w);
    vec2 all = vec2(min(ahead.x, min(ahead.y, ahead.z)), max(ahead.x, max(ahead.y, ahead.z)));
    bool parallel = map.lens == LENS_PARALLEL;
    vec3 plane = lines * (parallel ? ahead - ahead.x : vec3(1)) / det;
    vec2 ends = plane.z + vec2(-1, 1) * spreadOf(plane), depths = parallel ? ahead.x + ends : 1.0 / max(ends.yx, 1e-20);
    depths = sound ? clamp(depths, all.x, all.y) : all;

    vec2 offAxis = abs(gl_FragCoord.xy - map.centre), inner = max(offAxis - HALF_PIXEL, 0.0) * map.pixel, outer = (offAxis + HALF_PIXEL) * map.pixel;
    if (!parallel) depths = max(depths, 0.0) * sqrt(1.0 + vec2(dot(inner, inner), dot(outer, outer)));
    return depths + vec2(-1, 1) * (2e-4 * map.far + 2.0 / LATTICE);
}

Touch ownTouch() {
    vec3 a = seenFrom(gl_FragCoord.xy, corners[0]), b = seenFrom(gl_FragCoord.xy, corners[1]), c = seenFrom(gl_FragCoord.xy, corners[2]);
    mat3 lines = mat3(cross(b, c), cross(c, a), cross(a, b));
    vec3 values = vec3(lines[0].z, lines[1].z, lines[2].z), spreads = vec3(spreadOf(lines[0]), spreadOf(lines[1]), spreadOf(lines[2]));
    float det = dot(values, vec3(a.z, b.z, c.z));
    bool sound = abs(det) > 1e-3 * (sizeOf(a, b, c) + sizeOf(b, c, a) + sizeOf(c, a, b));

    Touch t;
    const vec2 reach = vec2(HALF_PIXEL);
    t.turn = det < 0.0 ? -1 : 1;
    values *= float(t.turn);
    t.any = !gl_HelperInvocation && all(greaterThanEqual(values, -spreads)) && !areBeside(a, b, c, reach);
    t.centre = sound && all(greaterThanEqual(values, vec3(0)));
    t.whole = sound && all(greaterThan(values, spreads));
    t.edges = bvec3(ivec3(lessThanEqual(abs(values), spreads)) & ivec3(!areBeside(b, c, c, reach), !areBeside(c, a, a, reach), !areBeside(a, b, b, reach)));
    vec2 depths = depthsOver(lines, det, sound);
    t.near = depths.x;
    t.far = depths.y;
    return t;
}

uint ownColumn() { return columnAt(ivec2(gl_FragCoord.xy), draw.face); }
uint ownCover() { return COVER_WORDS * uint(int(gl_FragCoord.x) + map.size.x * (int(gl_FragCoord.y) + map.size.y * draw.face)); }
int planeWords() { return (map.slices + 31) / 32; }
int wordsARun() { return (planeWords() + 31) / 32; }
uint ownVerdict() { return ((names.w >> TAG_CASTER_SHIFT) - 1u) * uint(1 + planeWords()); }
int ownSlice(float depth) { return sliceAt(rulerOf(0u, 0u), depth); }
