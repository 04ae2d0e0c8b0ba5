// The tree, the rays through it, and the rows of its voxels.
#include "lib/fragment.glsl"
#include "channel/layout.glsl"

INPUT(1, Pool, 2, uvec2)
INPUT(3, Surface, 2, uvec2) // the tree whose voxels have rows
INPUT(4, Links, 1, uint)
INPUT(5, Values, 1, uint)

uvec2 voxkilnCell(uint pool, uint address) { return pool == 0u ? readPool(address) : readSurface(address); }
#include "lib/voxkiln.glsl"

// So many steps for each ray keep a thread within lavapipe's limit.
const int CAMERA_STEPS = 24000, SHADOW_STEPS = 6000, PROBE_STEPS = 500;

// The part of a ray in the box that the cutting plane leaves.
struct Span {
    vec3 start;
    float t;     // at the start
    float reach; // from there; negative if the ray misses
    vec3 normal; // of the side through which it enters
};

Span spanOf(Ray ray, float end) {
    vec3 rate = 1.0 / mix(ray.direction, vec3(1e-20), equal(ray.direction, vec3(0)));
    vec3 margin = max(1e-3, shot.longest * 3e-7) * shot.cutNormal; // keeps rounding from crossing the cut
    vec3 low = shot.low - min(margin, 0.0), high = shot.high - max(margin, 0.0);
    vec3 a = (low - ray.origin) * rate, b = (high - ray.origin) * rate, enters = min(a, b), leaves = max(a, b);
    float t = max(max(enters.x, 0.0), max(enters.y, enters.z));
    float reach = min(min(leaves.x, end), min(leaves.y, leaves.z)) - t;
    vec3 side = t == enters.x ? vec3(1, 0, 0) : t == enters.y ? vec3(0, 1, 0) : t == enters.z ? vec3(0, 0, 1) : abs(ray.direction);
    return Span(clamp(ray.origin + t * ray.direction, low, high), t, any(greaterThan(low, high)) ? -1.0 : reach, -side * sign(ray.direction));
}

struct Hit {
    bool found;
    float t;
    vec3 point, normal;
    ivec3 voxel;
};

// A ray that runs out of steps has grazed thousands of voxels, and counts as stopped.
Hit traceTo(VoxkilnTree tree, Ray ray, float end, int level, int steps) {
    Span span = spanOf(ray, end);
    VoxkilnHit hit = voxkilnCast(tree, span.start, ray.direction, 0.0, span.reach, level, steps);
    vec3 normal = hit.normal == ivec3(0) ? span.normal : vec3(hit.normal);
    return Hit(hit.found || hit.unfinished, span.t + hit.t, span.start + hit.t * ray.direction, normal, hit.voxel);
}

Hit trace(VoxkilnTree tree, Ray ray, float end, int steps) { return traceTo(tree, ray, end, -1, steps); }

const uint NO_ROW = ~0u;

// Where a voxel's row starts in Values. In a loaded volume, full children have rows
// too, from the link of their parent's third cell on.
uint rowAt(ivec3 voxel) {
    VoxkilnTree tree = voxkilnOpen(1u);
    VoxkilnCube cube = voxkilnFind(tree, clamp(voxel, ivec3(0), tree.dims - 1), -1);
    bool isVoxel = cube.level < 0;
    uint cell = cube.address + (isVoxel || !cube.full ? 0u : 2u), link = readLinks(cell);
    uint rank = isVoxel ? cube.rank : countOf(readSurface(cell) & before(int(voxkilnChildIndex(tree, cube.level + 1, voxel))));
    uint row = (link & SHARED_ROW) != 0u ? link & ~SHARED_ROW : link + rank;
    return cube.full && voxkilnInGrid(tree, voxel) ? row * shot.rowWords : NO_ROW;
}

// The surface of a solid runs through the voxel that is hit, or the one before it.
uint rowOf(Hit hit) {
    uint row = NO_ROW;
    int tries = 0;
    while (hit.found && row == NO_ROW && tries < 2) row = rowAt(hit.voxel + tries++ * ivec3(hit.normal));
    return row;
}

uint wordAt(uint row, uint word) { return readValues(mix(row + word, 0u, row == NO_ROW)); }

float floatAt(uint row, uint channel, uint component) {
    bool halves = (channel & IN_HALVES) != 0u;
    uint word = wordAt(row, (channel & 0xffffu) + (component >> uint(halves)));
    float value = mix(uintBitsToFloat(word), unpackHalf2x16(word >> 16u * (component & 1u)).x, halves);
    return mix(clamp(value, -NEVER, NEVER), 0.0, any(bvec2(row == NO_ROW, isnan(value))));
}

vec3 vectorAt(uint row, uint channel) { return vec3(floatAt(row, channel, 0u), floatAt(row, channel, 1u), floatAt(row, channel, 2u)); }
vec3 colourAt(uint row, uint channel) { return row == NO_ROW ? INSIDE : toLinear(unpackUnorm4x8(wordAt(row, channel)).rgb); }
