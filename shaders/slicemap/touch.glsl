// The start of the fragment shaders that cull shadow volumes. It finds how a triangle
// meets the whole of a pixel, in homogeneous coordinates, which need no clipping.
//
// They draw the triangles that select.comp has listed, in this order:
//
//   survey.frag  finds the receivers' slices, and the nearest caster of each pixel
//   cover.frag   finds the pixels that several casters cover together
//   judge.frag   gives each caster its verdict
//   clamp.frag   draws the volumes that are left, for the picture
#include "lib/common.glsl"
#include "map.glsl"
#include "planes.glsl"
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

// How the triangle meets the pixel.
struct Touch {
    bool any;        // it may touch some of the pixel
    bool centre;     // it covers the centre
    bool whole;      // it covers all of the pixel
    float near, far; // no part of it in the pixel lies outside these depths
    int winding;     // 1 or -1, as it faces
    bvec3 edges;     // that cross the pixel, each opposite to the corner of its index
};

// A linear function of the pixel coordinates is a vec3: its gradient, and its value at
// the pixel's centre. This is how far it strays from that value within the pixel.
float spreadOf(vec3 function) { return HALF_PIXEL * (abs(function.x) + abs(function.y)); }

// The size of the products that one term of a determinant subtracts, which bounds its rounding.
float termSize(vec3 a, vec3 b, vec3 c) { return abs(a.z) * dot(abs(b.xy), abs(c.yx)); }

// The least and the greatest depth of the triangle's plane over the pixel, within those of
// its corners. If the determinant is not reliable, they are those of its corners.
vec2 depthsOver(mat3 edgeFunctions, float det, bool reliable) {
    vec3 ahead = vec3(corners[0].w, corners[1].w, corners[2].w);
    vec2 ofCorners = vec2(min(ahead.x, min(ahead.y, ahead.z)), max(ahead.x, max(ahead.y, ahead.z)));

    // What is linear over the pixel is the distance ahead, or in perspective its reciprocal.
    bool parallel = map.lens == LENS_PARALLEL;
    vec3 plane = edgeFunctions * (parallel ? ahead - ahead.x : vec3(1)) / det;
    vec2 ends = plane.z + vec2(-1, 1) * spreadOf(plane);
    vec2 depths = parallel ? ahead.x + ends : 1.0 / max(ends.yx, 1e-20);
    depths = reliable ? clamp(depths, ofCorners.x, ofCorners.y) : ofCorners;

    // In perspective, a depth exceeds the distance ahead: least at the pixel's point that is
    // nearest to the axis, and most at the farthest.
    vec2 offAxis = abs(gl_FragCoord.xy - map.centre);
    vec2 inner = max(offAxis - HALF_PIXEL, 0.0) * map.pixel;
    vec2 outer = (offAxis + HALF_PIXEL) * map.pixel;
    if (!parallel) {
        depths = max(depths, 0.0) * sqrt(1.0 + vec2(dot(inner, inner), dot(outer, outer)));
    }

    float margin = 2e-4 * map.far + 2.0 / LATTICE; // for rounding, and the snapping of vertices
    return depths + vec2(-1, 1) * margin;
}

Touch ownTouch() {
    vec3 a = seenFrom(gl_FragCoord.xy, corners[0]);
    vec3 b = seenFrom(gl_FragCoord.xy, corners[1]);
    vec3 c = seenFrom(gl_FragCoord.xy, corners[2]);
    mat3 edgeFunctions = mat3(cross(b, c), cross(c, a), cross(a, b));
    vec3 atCentre = vec3(edgeFunctions[0].z, edgeFunctions[1].z, edgeFunctions[2].z);
    vec3 spreads = vec3(spreadOf(edgeFunctions[0]), spreadOf(edgeFunctions[1]), spreadOf(edgeFunctions[2]));

    // A triangle that is seen edge-on has a determinant that is mostly rounding.
    float det = dot(atCentre, vec3(a.z, b.z, c.z));
    bool reliable = abs(det) > 1e-3 * (termSize(a, b, c) + termSize(b, c, a) + termSize(c, a, b));

    Touch touch;
    const vec2 reach = vec2(HALF_PIXEL);
    touch.winding = det < 0.0 ? -1 : 1;
    vec3 inside = atCentre * float(touch.winding); // positive on the inner side of each edge
    touch.any = !gl_HelperInvocation && all(greaterThanEqual(inside, -spreads)) && !areBeside(a, b, c, reach);
    touch.centre = reliable && all(greaterThanEqual(inside, vec3(0)));
    touch.whole = reliable && all(greaterThan(inside, spreads));

    // An edge crosses the pixel if its line does, and its ends are not both on one side.
    ivec3 lineCrosses = ivec3(lessThanEqual(abs(inside), spreads));
    ivec3 endsReach = ivec3(!areBeside(b, c, c, reach), !areBeside(c, a, a, reach), !areBeside(a, b, b, reach));
    touch.edges = bvec3(lineCrosses & endsReach);

    vec2 depths = depthsOver(edgeFunctions, det, reliable);
    touch.near = depths.x;
    touch.far = depths.y;
    return touch;
}

uint ownTag() { return idsAndTag.w; }
int ownSlice(float depth) { return sliceAt(commonRuler(), depth); }

// Where this pixel's column and cover start, and this caster's verdict.
uint ownColumn() { return columnAt(ivec2(gl_FragCoord.xy), draw.face); }

uint ownCover() {
    int pixel = int(gl_FragCoord.x) + map.size.x * (int(gl_FragCoord.y) + map.size.y * draw.face);
    return COVER_WORDS * uint(pixel);
}

uint ownVerdict() { return verdictAt(ownTag() >> TAG_CASTER_SHIFT); }

// The runs of COLUMN_RUNS.
int wordsARun() { return (planeWords() + 31) / 32; }
int runOfWord(int word) { return word / wordsARun(); }
