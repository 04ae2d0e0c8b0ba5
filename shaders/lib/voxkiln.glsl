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
// - Cells 0 to 15 are an empty node, and 16 to 19 the header, which voxkilnOpen reads.

struct VoxkilnTree {
    uint pool;
    uint root;      // the address of the root
    int depth;      // the level of the root. Bricks are at level 0, and voxels at -1.
    int branchBits; // N is 2^branchBits
    bool solid;
    ivec3 dims;     // the size of the grid
    bool complete;  // false while the frame lacks voxels, because a buffer was too small
};

// Reads the header of the tree in a pool.
VoxkilnTree voxkilnOpen(uint pool) {
    const uint header = 16u;
    uvec2 rootAndDepth = voxkilnCell(pool, header);
    uvec2 branchBitsAndSolid = voxkilnCell(pool, header + 1u);
    uvec2 dimsXY = voxkilnCell(pool, header + 2u);
    uvec2 dimsZAndIncomplete = voxkilnCell(pool, header + 3u);

    VoxkilnTree tree;
    tree.pool = pool;
    tree.root = rootAndDepth.x;
    tree.depth = int(rootAndDepth.y);
    tree.branchBits = int(branchBitsAndSolid.x);
    tree.solid = branchBitsAndSolid.y != 0u;
    tree.dims = ivec3(dimsXY, dimsZAndIncomplete.x);
    tree.complete = dimsZAndIncomplete.y == 0u;
    return tree;
}

// A cube of `level` is 2^voxkilnSideBits voxels wide.
int voxkilnSideBits(VoxkilnTree tree, int level) { return level < 0 ? 0 : 2 + level * tree.branchBits; }

// How many cells a node of `level` takes, or a brick at level 0.
uint voxkilnCells(VoxkilnTree tree, int level) {
    return level == 0 ? 1u : ((1u << (3 * tree.branchBits)) + 31u) / 32u + uint(tree.solid);
}

// The index of the child that holds `voxel`, in a node or a brick of `level`.
uint voxkilnChildIndex(VoxkilnTree tree, int level, ivec3 voxel) {
    int bits = level == 0 ? 2 : tree.branchBits;
    ivec3 child = (voxel >> voxkilnSideBits(tree, level - 1)) & ((1 << bits) - 1);
    return uint(child.x | (child.y << bits) | (child.z << (2 * bits)));
}

// A cube of the tree: a node, a brick, a voxel, or one that is empty or full.
struct VoxkilnCube {
    int level;
    bool stored;  // it is a node or a brick
    bool full;    // it is a set voxel, or a full child
    uint address; // its own if it is stored, and else its parent's
    uint rank;    // for a set voxel, how many set voxels come before it in its brick
};

VoxkilnCube voxkilnRoot(VoxkilnTree tree) { return VoxkilnCube(tree.depth, true, false, tree.root, 0u); }

// The child that holds `voxel`, of the node or brick of `level` at `address`.
VoxkilnCube voxkilnChild(VoxkilnTree tree, uint address, int level, ivec3 voxel) {
    uint index = voxkilnChildIndex(tree, level, voxel);
    uint word = index / 32u;
    uint toSignBit = 31u - index % 32u;

    // A node has a cell for each word of its mask. A brick has both words in one cell.
    bool inBrick = level == 0;
    bool inSecondWord = inBrick && word == 1u;
    uvec2 cell = voxkilnCell(tree.pool, address + (inBrick ? 0u : word));

    // The shift makes the child's bit the sign, and drops the bits of the children after it.
    uint upToChild = (inSecondWord ? cell.y : cell.x) << toSignBit;
    bool exists = int(upToChild) < 0;
    uint rank = uint(bitCount(upToChild) + bitCount(inSecondWord ? cell.x : 0u)) - 1u;

    VoxkilnCube child = VoxkilnCube(level - 1, exists && !inBrick, exists && inBrick, address, rank);
    if (child.stored) {
        child.address = cell.y + rank * voxkilnCells(tree, level - 1);
    }
    if (tree.solid && !inBrick) {
        uvec2 fullChildren = voxkilnCell(tree.pool, address + 2u);
        uint fullWord = word == 1u ? fullChildren.y : fullChildren.x;
        child.full = int(fullWord << toSignBit) < 0;
    }
    return child;
}

// Goes down to the cube of `level` that holds `voxel`, or to a larger one that is
// empty or full. The voxel must be in the grid.
VoxkilnCube voxkilnFind(VoxkilnTree tree, ivec3 voxel, int level) {
    VoxkilnCube cube = voxkilnRoot(tree);
    while (cube.stored && cube.level > level) {
        cube = voxkilnChild(tree, cube.address, cube.level, voxel);
    }
    return cube;
}

// Whether a voxel is in the grid. A negative coordinate is huge as a uint.
bool voxkilnInGrid(VoxkilnTree tree, ivec3 voxel) { return all(lessThan(uvec3(voxel), uvec3(tree.dims))); }

// Whether a voxel is set. It may be outside the grid.
bool voxkilnAt(VoxkilnTree tree, ivec3 voxel) {
    return voxkilnInGrid(tree, voxel) && voxkilnFind(tree, voxel, -1).full;
}

struct VoxkilnHit {
    bool found;
    bool unfinished; // the steps ran out first: cast again from `t`
    float t;         // along the ray, in lengths of its direction
    ivec3 voxel;
    ivec3 normal;    // of the face through which the ray enters; 0 if it starts inside
    VoxkilnCube cube;
};

// Returns where the ray origin + t * direction first meets a set voxel, from t = start up
// to end. With a `level` of 0 or more, it also stops at anything that is stored at that
// level. It takes at most `steps` steps. lavapipe ends a thread's loops after 65,535
// steps in all, so give no more than the thread has left.
VoxkilnHit voxkilnCast(VoxkilnTree tree, vec3 origin, vec3 direction, float start, float end, int level, int steps) {
    const float never = 1e30;
    const ivec3 axes = ivec3(0, 1, 2);
    bvec3 still = equal(direction, vec3(0));
    bvec3 rises = greaterThan(direction, vec3(0));
    vec3 tPerVoxel = 1.0 / mix(direction, vec3(1), still);

    // Clip the ray to the grid.
    vec3 size = vec3(tree.dims);
    vec3 nearFaces = mix(size, vec3(0), rises);
    vec3 farFaces = mix(vec3(0), size, rises);
    vec3 enters = mix((nearFaces - origin) * tPerVoxel, vec3(-never), still);
    vec3 leaves = mix((farFaces - origin) * tPerVoxel, vec3(never), still);
    float t = max(max(enters.x, start), max(enters.y, enters.z));
    end = min(min(leaves.x, end), min(leaves.y, leaves.z));
    ivec3 startsOutside = ivec3(lessThan(origin, vec3(0))) | ivec3(greaterThanEqual(origin, size));
    bool passesBeside = any(bvec3(ivec3(still) & startsOutside));

    // The voxel that the ray is in, and the axis along which it came in.
    ivec3 voxel = ivec3(clamp(origin + t * direction, vec3(0), size - 1.0));
    int axis = t == start    ? -1
             : t == enters.x ? 0
             : t == enters.y ? 1
                             : 2;

    // A short stack: the addresses of the node at hand and of the three above it, of which
    // the first `known` are valid. To get higher up, the walk starts again at the root.
    uvec4 path = uvec4(tree.root);
    int known = 1;
    int nodeLevel = tree.depth;

    bool found = false;
    bool going = t <= end && !passesBeside;
    while (going && steps > 0) {
        steps--;
        VoxkilnCube cube = voxkilnChild(tree, path.x, nodeLevel, voxel);
        found = cube.full || (cube.stored && cube.level <= level);
        going = !found;
        if (going && cube.stored) {
            // Go down into the cube.
            path = uvec4(cube.address, path.xyz);
            nodeLevel--;
            known = min(known + 1, 4);
        } else if (going) {
            // The cube is empty: find where the ray leaves it.
            int withinCube = (1 << voxkilnSideBits(tree, cube.level)) - 1;
            ivec3 low = voxel & ~withinCube;
            ivec3 high = voxel | withinCube;
            vec3 exitFaces = vec3(mix(low, high + 1, rises));
            vec3 exits = mix((exitFaces - origin) * tPerVoxel, vec3(never), still);
            axis = exits.x <= min(exits.y, exits.z) ? 0
                 : exits.y <= exits.z               ? 1
                                                    : 2;
            t = max(t, min(exits.x, min(exits.y, exits.z)));

            // Step across that face. Never go back, whatever the rounding, so that the walk ends.
            ivec3 next = ivec3(floor(origin + t * direction));
            next = clamp(next, mix(low, voxel, rises), mix(voxel, high, rises));
            next = mix(next, mix(low - 1, high + 1, rises), equal(ivec3(axis), axes));
            going = t <= end && voxkilnInGrid(tree, next);

            // Go up to the lowest node that holds both voxels. Its level is brickBits / branchBits,
            // rounded up, where brickBits is how many low bits of the brick's index may differ.
            ivec3 changed = next ^ voxel;
            int brickBits = findMSB(changed.x | changed.y | changed.z) - 1;
            int sharedLevel = max(int((float(brickBits + tree.branchBits) - 0.5) / float(tree.branchBits)), 0);
            int up = max(sharedLevel - nodeLevel, 0);
            path = up >= known ? uvec4(tree.root)
                 : up == 0     ? path
                 : up == 1     ? path.yzww
                 : up == 2     ? path.zwww
                               : path.wwww;
            nodeLevel = up >= known ? tree.depth : nodeLevel + up;
            known = max(known - up, 1);
            voxel = next;
        }
    }
    ivec3 normal = ivec3(equal(ivec3(axis), axes)) * mix(ivec3(1), ivec3(-1), rises);
    return VoxkilnHit(found, going, t, voxel, normal, voxkilnChild(tree, path.x, nodeLevel, voxel));
}
