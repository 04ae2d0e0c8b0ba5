#version 450
// Gives each voxel whose two sides differ the colour of the side that is more open. It casts a
// ray each way, along the axis that the main piece faces most. Near a sharp edge both may escape,
// and then the other axes are tried.
#include "pass.glsl"
#include "crisp.glsl"
#include "crisp_slot.glsl"

INPUT_LIST(0, TwoSided)
layout(binding = 2) writeonly buffer Values { uint values[]; };

// A ray whose cosine with the normal is less than this only grazes the wall.
const float LEAST_COSINE = 0.1;

const int ESCAPES = 1 << 20;  // the length of a ray that leaves the grid
const int MOST_STEPS = 10000; // six rays stay within lavapipe's limit

// Where all else is equal, the side that faces this way wins, so that a wall has one colour all
// over. It is mostly up, and no wall of a model is likely to be parallel to it.
const vec3 PREFERRED = vec3(0.31, 0.83, 0.47);

// How far a ray gets from a voxel, before it meets a set voxel beyond the voxel's own wall. `step`
// is 1 or -1 along one axis. A ray that gets farther than `enough` counts as escaping.
int freeLength(VoxkilnTree tree, ivec3 from, ivec3 step, int wallLength, int enough) {
    // A ray that falls sees the coordinates along its axis with all their bits flipped, so it rises too.
    ivec3 along = from * abs(step);
    int flip = min3(step); // 0 or -1
    int start = (along.x + along.y + along.z) ^ flip;
    ivec3 toBorder = mix(tree.dims - 1 - from, from, bvec3(flip != 0)) * abs(step);
    int longest = min(max3(toBorder), enough);

    // The node or brick at hand, and the one above it. Beyond that, the walk starts again at the root.
    uint address = tree.root;
    uint parent = 0u; // if it is known
    int level = tree.depth;

    int length = 1;
    bool isInWall = true;
    bool isBlocked = false;
    for (int steps = 0; !isBlocked && length <= longest && steps < MOST_STEPS; steps++) {
        VoxkilnCube cube = voxkilnChild(tree, address, level, from + length * step);
        isBlocked = cube.full && (!isInWall || length > wallLength);
        isInWall = isInWall && (cube.stored || cube.full);
        if (cube.stored) {
            parent = address;
            address = cube.address;
            level--;
        } else if (!isBlocked) {
            int at = start + length;
            int next = (at | ((1 << voxkilnSideBits(tree, cube.level)) - 1)) + 1;
            length = next - start;
            bool leavesNode = ((next ^ at) >> voxkilnSideBits(tree, level)) != 0;
            bool staysInParent = parent != 0u && ((next ^ at) >> voxkilnSideBits(tree, level + 1)) == 0;
            address = !leavesNode ? address : staysInParent ? parent : tree.root;
            level = !leavesNode ? level : staysInParent ? level + 1 : tree.depth;
            parent = leavesNode ? 0u : parent;
        }
    }
    return isBlocked ? length : ESCAPES;
}

// The axis that a vector has most of, as a vector with one component of 1.
vec3 dominantAxis(vec3 vector) {
    vec3 size = abs(vector);
    int axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    return vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
}

// Whether the side that a unit normal points to shows. It loses to a side that is open to the outside
// if it is not, and unless facingTells, to one with more room.
bool favouriteWins(ivec3 voxel, vec3 normal, bool facingTells) {
    VoxkilnTree tree = openSurface();
    float thickness = dot(abs(normal), vec3(1)); // of a plane's voxels, along its normal
    vec3 untried = normal;
    bool wins = true;
    bool bothEscape = true;
    for (int tries = 0; tries < 3 && bothEscape && max3(abs(untried)) > LEAST_COSINE; tries++) {
        vec3 along = untried * dominantAxis(untried);
        untried -= along;
        ivec3 step = ivec3(sign(along));

        // A slanted wall is several voxels long along an axis, and a little more if it curves.
        int wallLength = int((thickness + 0.25) / max3(abs(along)));
        int rival = freeLength(tree, voxel, -step, wallLength, ESCAPES);
        int enough = facingTells && rival != ESCAPES ? 0 : rival - 1;
        wins = freeLength(tree, voxel, step, wallLength, enough) == ESCAPES;
        bothEscape = wins && rival == ESCAPES;
    }
    return wins;
}

void main() {
    MY_ITEM(TwoSided, index);
    uvec4 item = readTwoSided(index);
    ivec3 voxel = brickOf(item);
    uvec4 words = wordsOf(item.z);
    vec3 normal = unpackPlane(words[MAIN_PLANE]).normal;

    // The favourite is the side whose surface alone faces outward, as a carpet on a floor does.
    bool frontFacesOut = words[FRONT_LAYER] == 0u || (words[FRONT_LAYER] & FACES_OUT) != 0u;
    bool backFacesOut = (words[BACK_LAYER] & FACES_OUT) != 0u;
    bool facingTells = frontFacesOut != backFacesOut;
    bool favoursFront = facingTells ? frontFacesOut : dot(normal, PREFERRED) > 0.0;
    bool frontShows = favoursFront == favouriteWins(voxel, favoursFront ? normal : -normal, facingTells);

    uint layer = frontShows ? words[FRONT_LAYER] : words[BACK_LAYER];
    values[item.w * args.rowWords + args.albedo] = colourOfSide(layer, words[MAIN_COLOUR]);
}
