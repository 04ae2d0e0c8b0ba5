// Where a slicemap's pixels and slices are.
//
// Users' voxel shaders see this file, so its global names are fixed.
#include "layout.glsl"

// The map is copied, or lavapipe loads each field anew in every turn of a loop.
layout(binding = 10) readonly buffer Maps { SliceMap storedMap; };
SliceMap map = storedMap;

struct Face {
    vec3 right, up, forward;
};

// A cube has six faces, and the other lenses one.
Face faceAt(int index) {
    if (map.lens != LENS_CUBE) {
        return Face(map.right, map.up, map.forward);
    }
    vec3 axis = vec3(equal(ivec3(index >> 1), ivec3(0, 1, 2)));
    vec3 forward = (index & 1) == 0 ? axis : -axis;
    vec3 up = axis.zxy;
    return Face(cross(forward, up), up, forward);
}

// Projects a point onto the face with an index. The result is (x w, y w, w, ahead), where
// x and y are in pixels, and ahead is the distance along the face's forward direction.
vec4 throughLens(vec3 point, int index) {
    Face face = faceAt(index);
    vec3 fromEye = point - map.eye;
    float ahead = dot(fromEye, face.forward);
    float w = map.lens == LENS_PARALLEL ? 1.0 : ahead;
    vec2 across = vec2(dot(fromEye, face.right), -dot(fromEye, face.up));
    return vec4(across / map.pixel + map.centre * w, w, ahead);
}

float depthOf(vec3 point) {
    return map.lens == LENS_PARALLEL ? dot(point - map.eye, map.forward) : distance(point, map.eye);
}

// The side of a pixel at a depth, in voxels.
float pixelAt(float depth) { return map.lens == LENS_PARALLEL ? map.pixel : map.pixel * depth; }

// The first word of a pixel's column.
uint columnAt(ivec2 pixel, int face) {
    return uint(pixel.x + map.size.x * (pixel.y + map.size.y * face)) * map.stride;
}

// Where a point is in the slicemap.
struct Spot {
    vec2 at; // in pixels, clamped to the face
    int face;
    float depth;
    bool inView;
};

Spot spotOf(vec3 point) {
    vec3 fromEye = point - map.eye;
    vec3 size = abs(fromEye);
    int axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    int face = 0;
    if (map.lens == LENS_CUBE) {
        float alongAxis = axis == 0 ? fromEye.x : axis == 1 ? fromEye.y : fromEye.z;
        face = 2 * axis + int(alongAxis < 0.0);
    }

    vec4 seen = throughLens(point, face);
    vec2 at = seen.xy / max(seen.z, 1e-9);
    vec2 clamped = clamp(at, vec2(0), vec2(map.size) - 0.5);
    float depth = depthOf(point);
    bool inView = seen.z > 0.0 && all(lessThan(abs(at - clamped), vec2(1)));
    return Spot(clamped, face, depth, inView);
}

// Depths as words that sort the same way, none of them 0.
uint depthBits(float depth) { return floatBitsToUint(max(depth - map.near, 1e-20)); }
float depthIn(uint bits) { return map.near + uintBitsToFloat(bits); }

// How one column is cut into slices.
struct Ruler {
    float start; // the depth at which the first slice starts
    float step;  // a slice's length, or its step in the logarithm if LOGARITHMIC
};

// `nearest` and `farthest` are the words of a column, which matter only if it is REFINED.
// It then has its nearest surface in the middle of its first slice, and its farthest in
// the middle of its last.
Ruler rulerOf(uint nearest, uint farthest) {
    float span = map.far - map.near;
    if (!HAS(REFINED)) {
        float extent = HAS(LOGARITHMIC) ? log(1.0 + span / map.knee) : span;
        return Ruler(map.near, extent / float(map.slices));
    }
    float extent = max(uintBitsToFloat(farthest) - uintBitsToFloat(~nearest), 1e-4 * span);
    float step = extent / float(map.slices - 1);
    bool empty = nearest == 0u;
    return empty ? Ruler(map.near, span / float(map.slices)) : Ruler(depthIn(~nearest) - 0.5 * step, step);
}

// The slice at a depth. It is -1 before the first slice, and map.slices after the last.
int sliceAround(Ruler ruler, float depth) {
    float along = HAS(LOGARITHMIC) ? log(max(1.0 + (depth - ruler.start) / map.knee, 1e-9)) : depth - ruler.start;
    return int(floor(clamp(along / ruler.step, -1.0, float(map.slices))));
}

// The slice that is nearest to a depth.
int sliceAt(Ruler ruler, float depth) { return clamp(sliceAround(ruler, depth), 0, map.slices - 1); }

// The depth at which a slice starts.
float startOf(Ruler ruler, float slice) {
    float along = HAS(LOGARITHMIC) ? map.knee * (exp(slice * ruler.step) - 1.0) : slice * ruler.step;
    return ruler.start + along;
}

// The bits that one word of a plane has for the slices from `slice` on.
uint bitsFrom(int slice, int word) { return slice >= 32 * word + 32 ? 0u : (~0u << max(slice - 32 * word, 0)); }

// The bits that it has for the slices from `first` up to, but without, `end`.
uint bitsBetween(int first, int end, int word) { return bitsFrom(first, word) & ~bitsFrom(end, word); }
