// The tree, the rays through it, and the rows of its voxels.
#include "lib/fragment.glsl"
#include "channel/layout.glsl"

INPUT(1, Pool, 2, uvec2)
INPUT(3, Surface, 2, uvec2)
INPUT(4, Links, 1, uint)
INPUT(5, Values, 1, uint)

// The trees for voxkilnOpen.
const uint SHOWN_TREE = 0u;     // in Pool
const uint TREE_WITH_ROWS = 1u; // in Surface: the tree whose voxels have rows

uvec2 voxkilnCell(uint pool, uint address) { return pool == SHOWN_TREE ? readPool(address) : readSurface(address); }
#include "lib/voxkiln.glsl"

const int VOXEL_LEVEL = -1;
const int BRICK_LEVEL = 0;

// The steps that each kind of ray may take. Together they keep a thread within lavapipe's limit.
const int CAMERA_STEPS = 24000;
const int SHADOW_STEPS = 6000;
const int PROBE_STEPS = 500;

// The part of a ray in the box that the cutting plane leaves.
struct Span {
    vec3 start;
    float t;     // at the start
    float reach; // from the start; negative if the ray misses
    vec3 normal; // of the side through which the ray enters
};

// The slab test, for the ray up to the distance `end`.
Span spanOf(Ray ray, float end) {
    vec3 reciprocal = 1.0 / mix(ray.direction, vec3(1e-20), equal(ray.direction, vec3(0)));

    // The margin keeps rounding from crossing the cut.
    vec3 margin = max(1e-3, shot.longest * 3e-7) * shot.cutNormal;
    vec3 low = shot.low - min(margin, 0.0);
    vec3 high = shot.high - max(margin, 0.0);

    vec3 toLow = (low - ray.origin) * reciprocal;
    vec3 toHigh = (high - ray.origin) * reciprocal;
    vec3 enters = min(toLow, toHigh);
    vec3 leaves = max(toLow, toHigh);
    float t = max(max(enters.x, 0.0), max(enters.y, enters.z));
    float reach = min(min(leaves.x, end), min(leaves.y, leaves.z)) - t;

    // A ray that starts inside enters through no side, and gets a normal that faces it.
    vec3 axis = t == enters.x ? vec3(1, 0, 0)
              : t == enters.y ? vec3(0, 1, 0)
              : t == enters.z ? vec3(0, 0, 1)
              : abs(ray.direction);
    vec3 start = clamp(ray.origin + t * ray.direction, low, high);
    bool allCutAway = any(greaterThan(low, high));
    return Span(start, t, allCutAway ? -1.0 : reach, -axis * sign(ray.direction));
}

struct Hit {
    bool found;
    float t;
    vec3 point;
    vec3 normal;
    ivec3 voxel;
};

// The first set voxel, or stored cube of `level`, before the distance `end`. A ray that
// runs out of steps has grazed thousands of voxels, and counts as stopped.
Hit traceTo(VoxkilnTree tree, Ray ray, float end, int level, int steps) {
    Span span = spanOf(ray, end);
    VoxkilnHit hit = voxkilnCast(tree, span.start, ray.direction, 0.0, span.reach, level, steps);
    vec3 normal = hit.normal == ivec3(0) ? span.normal : vec3(hit.normal);
    bool stopped = hit.found || hit.unfinished;
    return Hit(stopped, span.t + hit.t, span.start + hit.t * ray.direction, normal, hit.voxel);
}

Hit trace(VoxkilnTree tree, Ray ray, float end, int steps) { return traceTo(tree, ray, end, VOXEL_LEVEL, steps); }

const uint NO_ROW = ~0u;
const uint FULL_CELL = 2u; // the cell of a solid node that marks its full children

// Where a voxel's row starts in Values, or NO_ROW. In a loaded volume, full children
// have rows too. They start at the link of their parent's FULL_CELL.
uint rowAt(ivec3 voxel) {
    VoxkilnTree tree = voxkilnOpen(TREE_WITH_ROWS);
    VoxkilnCube cube = voxkilnFind(tree, clamp(voxel, ivec3(0), tree.dims - 1), VOXEL_LEVEL);
    bool isVoxel = cube.level < BRICK_LEVEL;
    uint cell = cube.address + (isVoxel || !cube.full ? 0u : FULL_CELL);
    uint link = readLinks(cell);

    // The rank counts the siblings that have their rows before this one.
    uint rank = cube.rank;
    if (!isVoxel) {
        int child = int(voxkilnChildIndex(tree, cube.level + 1, voxel));
        rank = countOf(readSurface(cell) & before(child));
    }
    uint row = (link & SHARED_ROW) != 0u ? (link & ~SHARED_ROW) : link + rank;
    return cube.full && voxkilnInGrid(tree, voxel) ? row * shot.rowWords : NO_ROW;
}

// The row for a hit. Only the surface of a solid may have rows, and it runs through the
// voxel that is hit, or the one before it.
uint rowOf(Hit hit) {
    uint row = NO_ROW;
    int tries = 0;
    while (hit.found && row == NO_ROW && tries < 2) {
        row = rowAt(hit.voxel + tries * ivec3(hit.normal));
        tries++;
    }
    return row;
}

// A word of a row. For NO_ROW it is a word that means nothing.
uint wordAt(uint row, uint word) { return readValues(mix(row + word, 0u, row == NO_ROW)); }

// Tests the bits, because fast math, as on Metal, may take isnan to be false.
bool isNaN(float value) {
    const uint withoutSign = 0x7fffffffu;
    const uint infinity = 0x7f800000u;
    return (floatBitsToUint(value) & withoutSign) > infinity;
}

// A finite component of a channel. NaN and NO_ROW give 0.
float floatAt(uint row, uint channel, uint component) {
    bool halves = (channel & IN_HALVES) != 0u;
    uint firstWord = channel & (IN_HALVES - 1u);
    uint word = wordAt(row, firstWord + (component >> uint(halves)));
    float asHalf = unpackHalf2x16(word >> (16u * (component & 1u))).x;
    float value = mix(uintBitsToFloat(word), asHalf, halves);
    bool missing = any(bvec2(row == NO_ROW, isNaN(value)));
    return mix(clamp(value, -NEVER, NEVER), 0.0, missing);
}

vec3 vectorAt(uint row, uint channel) {
    return vec3(floatAt(row, channel, 0u), floatAt(row, channel, 1u), floatAt(row, channel, 2u));
}

// The linear colour of an sRGB channel.
vec3 colourAt(uint row, uint channel) {
    return row == NO_ROW ? INSIDE : toLinear(unpackUnorm4x8(wordAt(row, channel)).rgb);
}
