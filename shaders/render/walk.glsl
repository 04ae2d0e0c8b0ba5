// A walk along a ray through every cube of the tree, for what does not stop at the
// first voxel.

struct Walk {
    bool going;
    Ray ray;
    float t, end;
    ivec3 voxel;
    uint address; // of the node or brick at hand
    int level;
};

struct Stretch {
    VoxkilnCube cube;
    ivec3 low, high; // its first and last voxels
    float inside;    // the length of the ray in it; 0 if the walk goes on into its children
};

Walk walkAlong(VoxkilnTree tree, Span span, vec3 direction) {
    return Walk(span.reach >= 0.0, Ray(span.start, direction), 0.0, span.reach, min(ivec3(span.start), tree.dims - 1), tree.root, tree.depth);
}

// Takes one step, and goes no lower than a level. A cube with children may come up
// more than once.
Stretch advance(VoxkilnTree tree, inout Walk w, int lowest) {
    VoxkilnCube cube = voxkilnChild(tree, w.address, w.level, w.voxel);
    int within = (1 << voxkilnSideBits(tree, cube.level)) - 1;
    ivec3 low = w.voxel & ~within, high = w.voxel | within;

    bvec3 still = equal(w.ray.direction, vec3(0)), rises = greaterThan(w.ray.direction, vec3(0));
    vec3 exits = mix((vec3(mix(low, high + 1, rises)) - w.ray.origin) / w.ray.direction, vec3(NEVER), still);
    int axis = exits.x <= min(exits.y, exits.z) ? 0 : exits.y <= exits.z ? 1 : 2;
    float t = clamp(min(exits.x, min(exits.y, exits.z)), w.t, w.end);
    ivec3 next = clamp(ivec3(floor(w.ray.origin + t * w.ray.direction)), mix(low, w.voxel, rises), mix(w.voxel, high, rises));
    next = mix(next, mix(low - 1, high + 1, rises), equal(ivec3(axis), ivec3(0, 1, 2)));
    bool descends = cube.stored && cube.level > lowest, stays = max3(next ^ w.voxel) >> voxkilnSideBits(tree, w.level) == 0;

    Stretch stretch = Stretch(cube, low, high, descends ? 0.0 : t - w.t);
    w.going = descends || t < w.end && voxkilnInGrid(tree, next);
    w.address = descends ? cube.address : stays ? w.address : tree.root;
    w.level = descends ? cube.level : stays ? w.level : tree.depth;
    w.voxel = descends ? w.voxel : next;
    w.t = descends ? w.t : t;
    return stretch;
}
