// Rays along the axes of a tree that is not solid. They are exact, so every tile gets the same answer.

const int ESCAPES = 1 << 20; // the length of a ray that leaves the grid
const int MOST_STEPS = 4000; // the rays of one thread stay within lavapipe's limit

// How far a ray gets from a voxel, before it meets a set one. `direction` is 1 or -1 along one axis.
// Up to wallLength set voxels at its start are passed over. A ray that gets farther than `enough`
// counts as escaping.
int freeLength(VoxkilnTree tree, ivec3 from, ivec3 direction, int wallLength, int enough) {
    // A ray that falls sees the coordinates along its axis with all their bits flipped, so it rises too.
    ivec3 along = from * abs(direction);
    int flip = min3(direction); // 0 or -1
    int start = (along.x + along.y + along.z) ^ flip;
    ivec3 toBorder = mix(tree.dims - 1 - from, from, bvec3(flip != 0)) * abs(direction);
    int longest = min(max3(toBorder), enough);

    // The node or brick at hand, and the one above it. Beyond that, the walk starts again at the root.
    uint address = tree.root;
    uint parent = 0u; // if it is known
    int level = tree.depth;

    int travelled = 1;
    bool isInWall = true;
    bool isBlocked = false;
    for (int steps = 0; !isBlocked && travelled <= longest && steps < MOST_STEPS; steps++) {
        VoxkilnCube cube = voxkilnChild(tree, address, level, from + travelled * direction);
        isBlocked = cube.full && (!isInWall || travelled > wallLength);
        isInWall = isInWall && (cube.stored || cube.full);
        if (cube.stored) {
            parent = address;
            address = cube.address;
            level--;
        } else if (!isBlocked) {
            int at = start + travelled;
            int next = (at | ((1 << voxkilnSideBits(tree, cube.level)) - 1)) + 1;
            travelled = next - start;
            bool leavesNode = ((next ^ at) >> voxkilnSideBits(tree, level)) != 0;
            bool staysInParent = parent != 0u && ((next ^ at) >> voxkilnSideBits(tree, level + 1)) == 0;
            if (leavesNode) {
                address = staysInParent ? parent : tree.root;
                level = staysInParent ? level + 1 : tree.depth;
                parent = 0u;
            }
        }
    }
    return isBlocked ? travelled : ESCAPES;
}
