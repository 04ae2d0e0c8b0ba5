// Whether a ray meets a set voxel. It walks the tree as voxkilnCast does, but the voxels that it
// passes depend on the ray alone. Those of voxkilnCast also depend on rounding, and so on the
// sizes of the empty cubes on the way, and on where the grid's origin is. A shadow could then
// change with an edit that its ray does not meet, or with a scroll.
//
// The ray crosses each plane between voxels at a time that one formula gives. It crosses them in
// the order of those times and, where they are equal, of their axes.

const int MOST_STEPS = 65000; // within lavapipe's limit
const float NEVER = 1e30;
const ivec3 AXES = ivec3(0, 1, 2);

struct ShadowRay {
    ivec3 home;     // a voxel near the start
    vec3 start;     // from the corner of that voxel
    vec3 direction; // 0 on an axis along which the ray stands still
    vec3 tPerVoxel;
    bvec3 rises, still;
};

ShadowRay rayFrom(ivec3 home, vec3 start, vec3 direction) {
    bvec3 still = lessThan(abs(direction), vec3(1e-20));
    direction = mix(direction, vec3(0), still);
    return ShadowRay(home, start, direction, 1.0 / mix(direction, vec3(1), still), greaterThan(direction, vec3(0)), still);
}

// When the ray crosses a plane on each axis.
vec3 timesOf(ShadowRay ray, ivec3 planes) {
    precise vec3 times = (vec3(planes - ray.home) - ray.start) * ray.tPerVoxel;
    return mix(times, vec3(NEVER), ray.still);
}

// For each axis, 1 if the ray crosses its plane no later than it crosses one on `axis` at time t.
ivec3 hasCrossed(ShadowRay ray, ivec3 planes, float t, int axis) {
    vec3 times = timesOf(ray, planes);
    return ivec3(mix(lessThan(times, vec3(t)), lessThanEqual(times, vec3(t)), lessThanEqual(AXES, ivec3(axis))));
}

// The voxel that the ray is in just after it has crossed a plane on `axis` at time t. It was in
// `before` at some earlier time.
ivec3 voxelAfter(ShadowRay ray, ivec3 before, float t, int axis) {
    // The guess is off by one at most.
    ivec3 guess = ray.home + ivec3(floor(ray.start + t * ray.direction));
    ivec3 entry = guess + ivec3(not(ray.rises));
    ivec3 forward = mix(ivec3(-1), ivec3(1), ray.rises);
    ivec3 steps = hasCrossed(ray, entry, t, axis) + hasCrossed(ray, entry + forward, t, axis) - 1;
    ivec3 voxel = guess + forward * steps;
    voxel = mix(min(voxel, before), max(voxel, before), ray.rises);
    return mix(voxel, before, ray.still);
}

// Whether the ray enters a set voxel by the time `end`.
bool isBlocked(VoxkilnTree tree, ShadowRay ray, float end) {
    ivec3 voxel = ray.home + ivec3(floor(ray.start));
    float t = 0.0;
    if (!voxkilnInGrid(tree, voxel)) {
        // Go to the last of the grid's near faces that the ray has yet to cross, if there is one.
        bvec3 approaches = mix(greaterThanEqual(voxel, tree.dims), lessThan(voxel, ivec3(0)), ray.rises);
        vec3 enters = mix(vec3(0), timesOf(ray, mix(tree.dims, ivec3(0), ray.rises)), approaches);
        t = max(enters.x, max(enters.y, enters.z));
        int axis = t == enters.z ? 2 : t == enters.y ? 1 : 0;
        const float farthest = 131072.0; // voxels; no grid is as wide
        bool mayEnter = any(approaches) && t * length(ray.direction) < farthest;
        voxel = mayEnter ? voxelAfter(ray, voxel, t, axis) : voxel;
    }

    // A short stack: the addresses of the node at hand and of the three above it, of which
    // the first `known` are valid. To get higher up, the walk starts again at the root.
    uvec4 path = uvec4(tree.root);
    int known = 1;
    int level = tree.depth;

    bool found = false;
    bool going = t <= end && voxkilnInGrid(tree, voxel);
    for (int steps = 0; going && steps < MOST_STEPS; steps++) {
        VoxkilnCube cube = voxkilnChild(tree, path.x, level, voxel);
        found = cube.full;
        going = !found;
        if (going && cube.stored) {
            path = uvec4(cube.address, path.xyz);
            level--;
            known = min(known + 1, 4);
        } else if (going) {
            // The cube is empty: leave it by the first of its far faces.
            int withinCube = (1 << voxkilnSideBits(tree, cube.level)) - 1;
            vec3 exits = timesOf(ray, mix(voxel & ~withinCube, (voxel | withinCube) + 1, ray.rises));
            t = min(exits.x, min(exits.y, exits.z));
            ivec3 next = voxelAfter(ray, voxel, t, t == exits.x ? 0 : t == exits.y ? 1 : 2);
            going = t <= end && voxkilnInGrid(tree, next);

            // Go up to the lowest node that holds both voxels.
            ivec3 changed = next ^ voxel;
            int brickBits = findMSB(changed.x | changed.y | changed.z) - 1;
            int sharedLevel = max(int((float(brickBits + tree.branchBits) - 0.5) / float(tree.branchBits)), 0);
            int up = max(sharedLevel - level, 0);
            path = up >= known ? uvec4(tree.root)
                 : up == 0     ? path
                 : up == 1     ? path.yzww
                 : up == 2     ? path.zwww
                               : path.wwww;
            level = up >= known ? tree.depth : level + up;
            known = max(known - up, 1);
            voxel = next;
        }
    }
    return found;
}
