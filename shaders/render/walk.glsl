// A walk along a ray through every cube of the tree, for the views that do not stop at
// the first voxel.

struct Walk {
    bool going;
    Ray ray;
    float t;      // how far the walk has got
    float end;
    ivec3 voxel;  // at t
    uint address; // of the node or brick at hand
    int level;    // of that node or brick
};

// A cube that the walk has come to.
struct Visit {
    VoxkilnCube cube;
    ivec3 low, high; // its first and last voxels
    float inside;    // the length of the ray in it; 0 if the walk goes on into its children
};

Walk walkAlong(VoxkilnTree tree, Span span, vec3 direction) {
    bool meetsGrid = span.reach >= 0.0;
    ivec3 voxel = min(ivec3(span.start), tree.dims - 1);
    return Walk(meetsGrid, Ray(span.start, direction), 0.0, span.reach, voxel, tree.root, tree.depth);
}

// Takes one step: down into a cube, or else out of it. It goes no lower than the level
// `lowest`. A cube with children may come up more than once, because the walk starts
// again at the root whenever it leaves the node at hand.
Visit advance(VoxkilnTree tree, inout Walk walk, int lowest) {
    VoxkilnCube cube = voxkilnChild(tree, walk.address, walk.level, walk.voxel);
    int bitsWithin = (1 << voxkilnSideBits(tree, cube.level)) - 1;
    ivec3 low = walk.voxel & ~bitsWithin;
    ivec3 high = walk.voxel | bitsWithin;

    // Where the ray leaves the cube.
    Ray ray = walk.ray;
    bvec3 still = equal(ray.direction, vec3(0));
    bvec3 rises = greaterThan(ray.direction, vec3(0));
    vec3 farSides = vec3(mix(low, high + 1, rises));
    vec3 exits = mix((farSides - ray.origin) / ray.direction, vec3(NEVER), still);
    int axis = exits.x <= min(exits.y, exits.z) ? 0 : exits.y <= exits.z ? 1 : 2;
    float t = clamp(min(exits.x, min(exits.y, exits.z)), walk.t, walk.end);

    // The next voxel is beyond the cube on that axis. On the other two it never moves
    // back, whatever the rounding, so that the walk ends.
    ivec3 atExit = ivec3(floor(ray.origin + t * ray.direction));
    ivec3 inCube = clamp(atExit, mix(low, walk.voxel, rises), mix(walk.voxel, high, rises));
    ivec3 beyond = mix(low - 1, high + 1, rises);
    ivec3 next = mix(inCube, beyond, equal(ivec3(axis), ivec3(0, 1, 2)));

    bool descends = cube.stored && cube.level > lowest;
    int changedBits = max3(next ^ walk.voxel);
    bool staysInNode = (changedBits >> voxkilnSideBits(tree, walk.level)) == 0;

    Visit visit = Visit(cube, low, high, descends ? 0.0 : t - walk.t);
    walk.going = descends || (t < walk.end && voxkilnInGrid(tree, next));
    walk.address = descends ? cube.address : staysInNode ? walk.address : tree.root;
    walk.level = descends ? cube.level : staysInNode ? walk.level : tree.depth;
    walk.voxel = descends ? walk.voxel : next;
    walk.t = descends ? walk.t : t;
    return visit;
}
