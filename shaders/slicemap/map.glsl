// Where a slicemap's pixels and slices are.
#include "layout.glsl"

layout(binding = 10) readonly buffer Maps { SliceMap storedMap; };
SliceMap map = storedMap; // or lavapipe loads each field anew in every turn of a loop

struct Face {
    vec3 right, up, forward;
};

Face faceAt(int index) {
    if (map.lens != LENS_CUBE) return Face(map.right, map.up, map.forward);
    vec3 axis = vec3(equal(ivec3(index >> 1), ivec3(0, 1, 2))), forward = (index & 1) == 0 ? axis : -axis;
    return Face(cross(forward, axis.zxy), axis.zxy, forward);
}

// A point's pixel coordinates times z, that z, and how far ahead it is.
vec4 throughLens(vec3 point, int index) {
    Face face = faceAt(index);
    vec3 from = point - map.eye;
    float ahead = dot(from, face.forward), w = map.lens == LENS_PARALLEL ? 1.0 : ahead;
    return vec4(vec2(dot(from, face.right), -dot(from, face.up)) / map.pixel + map.centre * w, w, ahead);
}

float depthOf(vec3 point) { return map.lens == LENS_PARALLEL ? dot(point - map.eye, map.forward) : distance(point, map.eye); }
float pixelAt(float depth) { return map.lens == LENS_PARALLEL ? map.pixel : map.pixel * depth; }

uint columnAt(ivec2 pixel, int face) { return uint(pixel.x + map.size.x * (pixel.y + map.size.y * face)) * map.stride; }

// Where a point is in the slicemap.
struct Spot {
    vec2 at;
    int face;
    float depth;
    bool inView;
};

Spot spotOf(vec3 point) {
    vec3 from = point - map.eye, size = abs(from);
    int axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    int face = map.lens != LENS_CUBE ? 0 : 2 * axis + int((axis == 0 ? from.x : axis == 1 ? from.y : from.z) < 0.0);
    vec4 seen = throughLens(point, face);
    vec2 at = seen.xy / max(seen.z, 1e-9), within = clamp(at, vec2(0), vec2(map.size) - 0.5);
    return Spot(within, face, depthOf(point), seen.z > 0.0 && all(lessThan(abs(at - within), vec2(1))));
}

uint depthBits(float depth) { return floatBitsToUint(max(depth - map.near, 1e-20)); }
float depthIn(uint bits) { return map.near + uintBitsToFloat(bits); }

// How one column is cut into slices.
struct Ruler {
    float start, step;
};

// A refined column has its nearest surface in the middle of its first slice, and its
// farthest in the middle of its last.
Ruler rulerOf(uint nearest, uint farthest) {
    float span = map.far - map.near;
    if (!HAS(REFINED)) return Ruler(map.near, (HAS(LOGARITHMIC) ? log(1.0 + span / map.knee) : span) / float(map.slices));
    float step = max(uintBitsToFloat(farthest) - uintBitsToFloat(~nearest), 1e-4 * span) / float(map.slices - 1);
    return nearest == 0u ? Ruler(map.near, span / float(map.slices)) : Ruler(depthIn(~nearest) - 0.5 * step, step);
}

// It runs from -1 before the first slice to the number of slices after the last.
int sliceAround(Ruler r, float depth) {
    float along = HAS(LOGARITHMIC) ? log(max(1.0 + (depth - r.start) / map.knee, 1e-9)) : depth - r.start;
    return int(floor(clamp(along / r.step, -1.0, float(map.slices))));
}

int sliceAt(Ruler r, float depth) { return clamp(sliceAround(r, depth), 0, map.slices - 1); }

float startOf(Ruler r, float slice) { return r.start + (HAS(LOGARITHMIC) ? map.knee * (exp(slice * r.step) - 1.0) : slice * r.step); }

// The bits of a plane's word for the slices from one on.
uint bitsFrom(int slice, int word) { return slice >= 32 * word + 32 ? 0u : ~0u << max(slice - 32 * word, 0); }
uint bitsBetween(int first, int end, int word) { return bitsFrom(first, word) & ~bitsFrom(end, word); }
