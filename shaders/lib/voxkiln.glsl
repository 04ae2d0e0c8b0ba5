// Look-ups and ray casts in a Voxkiln tree, for GLSL 4.50. Before including this,
// define how to read the buffer. `pool` is whatever you pass to voxkilnOpen, so that
// one shader can read several trees:
//
//   layout(binding = 0) readonly buffer Tree { uvec2 cells[]; };
//   uvec2 voxkilnCell(uint pool, uint address) { return cells[address]; }
//
// Everything here is in voxels: a point of the world is at (point - origin) / size.
//
// A tree is a pool of two-word cells.
// - A brick is one cell: 4x4x4 voxels, with (x, y, z) at bit x + 4y + 16z.
// - A node has N x N x N children, with (x, y, z) at index x + N y + N N z. It has a
//   cell for every 32: a mask of those that exist, and the address of the first. The
//   others follow it.
// - In a solid tree, N is 4 and a node has a third cell: the children that are full.
//   Its bricks may be empty, and its full children may reach beyond the grid.
// - Cells 0 to 15 are an empty node, and 16 to 19 the header.

struct VoxkilnTree {
    uint pool;
    uint root;
    int depth;      // the level of the root. Bricks are at level 0, and voxels at -1.
    int branchBits; // N is 2^branchBits
    bool solid;
    ivec3 dims;
    bool complete;  // false while the frame lacks voxels, because a buffer was too small
};

VoxkilnTree voxkilnOpen(uint pool) {
    uvec2 a = voxkilnCell(pool, 16u), b = voxkilnCell(pool, 17u), c = voxkilnCell(pool, 18u), d = voxkilnCell(pool, 19u);
    return VoxkilnTree(pool, a.x, int(a.y), int(b.x), b.y != 0u, ivec3(c, d.x), d.y == 0u);
}

// What is at a level is 2^this voxels wide.
int voxkilnSideBits(VoxkilnTree tree, int level) { return level < 0 ? 0 : 2 + level * tree.branchBits; }

// The cells that a node or a brick takes.
uint voxkilnCells(VoxkilnTree tree, int level) {
    return level == 0 ? 1u : ((1u << 3 * tree.branchBits) + 31u) / 32u + uint(tree.solid);
}

// Which child of a node or a brick holds a voxel.
uint voxkilnChildIndex(VoxkilnTree tree, int level, ivec3 voxel) {
    int bits = level == 0 ? 2 : tree.branchBits;
    ivec3 at = voxel >> voxkilnSideBits(tree, level - 1) & (1 << bits) - 1;
    return uint(at.x | at.y << bits | at.z << 2 * bits);
}

// A cube of the tree: a node, a brick, a voxel, or one that is empty or full.
struct VoxkilnCube {
    int level;
    bool stored;  // it is a node or a brick
    bool full;    // it is a set voxel, or a full child
    uint address; // its own if it is stored, and else its parent's
    uint rank;    // of a voxel, among those of its brick
};

VoxkilnCube voxkilnRoot(VoxkilnTree tree) { return VoxkilnCube(tree.depth, true, false, tree.root, 0u); }

// The child that holds a voxel, of the node or brick at an address.
VoxkilnCube voxkilnChild(VoxkilnTree tree, uint address, int level, ivec3 voxel) {
    uint index = voxkilnChildIndex(tree, level, voxel), word = index / 32u, shift = 31u - index % 32u;
    bool inBrick = level == 0, second = inBrick && word == 1u;
    uvec2 cell = voxkilnCell(tree.pool, address + (inBrick ? 0u : word));
    uint upTo = (second ? cell.y : cell.x) << shift;
    bool exists = int(upTo) < 0;
    uint rank = uint(bitCount(upTo) + bitCount(second ? cell.x : 0u)) - 1u;

    VoxkilnCube child = VoxkilnCube(level - 1, exists && !inBrick, exists && inBrick, address, rank);
    if (child.stored) child.address = cell.y + rank * voxkilnCells(tree, level - 1);
    if (tree.solid && !inBrick) {
        uvec2 full = voxkilnCell(tree.pool, address + 2u);
        child.full = int((word == 1u ? full.y : full.x) << shift) < 0;
    }
    return child;
}

// Goes down to the cube of a level that holds a voxel, or to a larger one that is
// empty or full. The voxel must be in the grid.
VoxkilnCube voxkilnFind(VoxkilnTree tree, ivec3 voxel, int level) {
    VoxkilnCube cube = voxkilnRoot(tree);
    while (cube.stored && cube.level > level) cube = voxkilnChild(tree, cube.address, cube.level, voxel);
    return cube;
}

bool voxkilnInGrid(VoxkilnTree tree, ivec3 voxel) { return all(lessThan(uvec3(voxel), uvec3(tree.dims))); }

// Whether a voxel is set.
bool voxkilnAt(VoxkilnTree tree, ivec3 voxel) { return voxkilnInGrid(tree, voxel) && voxkilnFind(tree, voxel, -1).full; }

struct VoxkilnHit {
    bool found;
    bool unfinished; // the steps ran out first: cast again from `t`
    float t;         // along the ray, in lengths of its direction
    ivec3 voxel;
    ivec3 normal;    // of the face through which the ray enters; 0 if it starts inside
    VoxkilnCube cube;
};

// Returns where a ray first meets a set voxel, from t = start up to end. With a level
// of 0 or more, it also stops at anything that is stored at that level. lavapipe ends
// a thread's loops after 65,535 steps in all, so give no more than are left.
VoxkilnHit voxkilnCast(VoxkilnTree tree, vec3 origin, vec3 direction, float start, float end, int level, int steps) {
    const float never = 1e30;
    bvec3 still = equal(direction, vec3(0)), rises = greaterThan(direction, vec3(0));
    vec3 rate = 1.0 / mix(direction, vec3(1), still), size = vec3(tree.dims);
    vec3 enters = mix((mix(size, vec3(0), rises) - origin) * rate, vec3(-never), still);
    vec3 leaves = mix((mix(vec3(0), size, rises) - origin) * rate, vec3(never), still);
    float t = max(max(enters.x, start), max(enters.y, enters.z));
    end = min(min(leaves.x, end), min(leaves.y, leaves.z));
    int axis = t == start ? -1 : t == enters.x ? 0 : t == enters.y ? 1 : 2;
    bool beside = any(bvec3(ivec3(still) & (ivec3(lessThan(origin, vec3(0))) | ivec3(greaterThanEqual(origin, size)))));
    ivec3 voxel = ivec3(clamp(origin + t * direction, vec3(0), size - 1.0));

    // The node at hand and the three above it. From higher up, start at the root.
    uvec4 path = uvec4(tree.root);
    int at = tree.depth, known = 1;
    bool found = false, going = t <= end && !beside;
    while (going && steps > 0) {
        steps--;
        VoxkilnCube cube = voxkilnChild(tree, path.x, at, voxel);
        found = cube.full || cube.stored && cube.level <= level;
        going = !found;
        if (going && cube.stored) {
            path = uvec4(cube.address, path.xyz);
            at--;
            known = min(known + 1, 4);
        } else if (going) {
            int within = (1 << voxkilnSideBits(tree, cube.level)) - 1;
            ivec3 low = voxel & ~within, high = voxel | within;
            vec3 exits = mix((vec3(mix(low, high + 1, rises)) - origin) * rate, vec3(never), still);
            axis = exits.x <= min(exits.y, exits.z) ? 0 : exits.y <= exits.z ? 1 : 2;
            t = max(t, min(exits.x, min(exits.y, exits.z)));
            // Never back, whatever the rounding, so that the walk ends.
            ivec3 next = clamp(ivec3(floor(origin + t * direction)), mix(low, voxel, rises), mix(voxel, high, rises));
            next = mix(next, mix(low - 1, high + 1, rises), equal(ivec3(axis), ivec3(0, 1, 2)));
            going = t <= end && voxkilnInGrid(tree, next);

            ivec3 changed = next ^ voxel;
            int beyondBrick = findMSB(changed.x | changed.y | changed.z) - 1;
            int up = max(int((float(beyondBrick + tree.branchBits) - 0.5) / float(tree.branchBits)), 0) - at;
            up = max(up, 0);
            path = up >= known ? uvec4(tree.root) : up == 0 ? path : up == 1 ? path.yzww : up == 2 ? path.zwww : path.wwww;
            at = up >= known ? tree.depth : at + up;
            known = max(known - up, 1);
            voxel = next;
        }
    }
    ivec3 normal = ivec3(equal(ivec3(axis), ivec3(0, 1, 2))) * mix(ivec3(1), ivec3(-1), rises);
    return VoxkilnHit(found, going, t, voxel, normal, voxkilnChild(tree, path.x, at, voxel));
}
