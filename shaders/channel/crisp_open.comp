#version 450
// Gives each voxel whose two sides differ the colour of the side that is more open. It casts a
// ray each way, along the axis that the main piece faces most. Near a sharp edge both may escape,
// and then the other axes are tried. If neither escapes, it looks around on each side.
#include "pass.glsl"
#include "crisp.glsl"
#include "axis_ray.glsl"

INPUT_LIST(0, TwoSided)
layout(binding = 2) writeonly buffer Values { uint values[]; };

// A ray whose cosine with the normal is less than this only grazes the wall.
const float LEAST_COSINE = 0.1;

// Looking around takes many rays, so it is only done for colours that differ by this much.
const float LEAST_CONTRAST = 0.25;

// Where all else is equal, the side that faces this way wins, so that a wall has one colour all
// over. It is mostly up, and no wall of a model is likely to be parallel to it.
const vec3 PREFERRED = vec3(0.31, 0.83, 0.47);

// The axis that a vector has most of, as a vector with one component of 1.
vec3 dominantAxis(vec3 vector) {
    vec3 size = abs(vector);
    int axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    return vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
}

// What the rays along a normal have found. The favourite is the side that the normal points to.
struct Verdict {
    bool favouriteWins;
    bool rivalEscapes;
    ivec3 direction; // of the last ray towards the favourite's side
    int wallLength;  // along that
};

// The favourite loses to a side that is open to the outside if it is not, and unless facingTells,
// to one with more room.
Verdict castEachWay(VoxkilnTree tree, ivec3 voxel, vec3 normal, bool facingTells) {
    float thickness = dot(abs(normal), vec3(1)); // of a plane's voxels, along its normal
    vec3 untried = normal;
    Verdict verdict = Verdict(true, true, ivec3(0), 0);
    while (verdict.favouriteWins && verdict.rivalEscapes && max3(abs(untried)) > LEAST_COSINE) {
        vec3 along = untried * dominantAxis(untried);
        untried -= along;
        ivec3 direction = ivec3(sign(along));

        // A slanted wall is several voxels long along an axis, and a little more if it curves.
        int wallLength = int((thickness + 0.25) / max3(abs(along)));
        int rival = freeLength(tree, voxel, -direction, wallLength, ESCAPES);
        int enough = facingTells && rival != ESCAPES ? 0 : rival - 1;
        bool wins = freeLength(tree, voxel, direction, wallLength, enough) == ESCAPES;
        verdict = Verdict(wins, rival == ESCAPES, direction, wallLength);
    }
    return verdict;
}

// Whether a ray escapes from the first empty voxel beyond a wall: onward, or to any side.
bool seesOut(VoxkilnTree tree, ivec3 voxel, ivec3 direction, int wallLength, bool isAsked) {
    int beyond = 1;
    while (isAsked && beyond <= wallLength && voxkilnAt(tree, voxel + beyond * direction)) {
        beyond++;
    }
    ivec3 start = voxel + beyond * direction;
    bool escapes = isAsked && !voxkilnInGrid(tree, start);
    bool isFree = isAsked && !voxkilnAt(tree, start);

    // Rotating the direction gives the other two axes.
    for (int ray = 0; ray < 5 && isFree && !escapes; ray++) {
        ivec3 sideways = (ray < 3 ? direction.yzx : direction.zxy) * (1 - 2 * (ray & 1));
        escapes = freeLength(tree, start, ray == 0 ? direction : sideways, 0, ESCAPES) == ESCAPES;
    }
    return escapes;
}

void main() {
    MY_ITEM(TwoSided, index);
    uvec4 item = readTwoSided(index);
    ivec3 voxel = brickOf(item);
    Sides sides = sidesOf(item.z);
    vec3 normal = mainPlaneOf(item.z).normal;

    // The favourite is the side whose surface alone faces outward, as a carpet on a floor does.
    bool facingTells = sides.frontFacesOut != sides.backFacesOut;
    bool favoursFront = facingTells ? sides.frontFacesOut : dot(normal, PREFERRED) > 0.0;
    VoxkilnTree tree = openSurface();
    Verdict verdict = castEachWay(tree, voxel, favoursFront ? normal : -normal, facingTells);

    // The loser still shows if it alone sees out, as the underside of a ball above a floor does.
    ivec3 toLoser = verdict.favouriteWins ? -verdict.direction : verdict.direction;
    float contrast = max3(abs(unpackUnorm4x8(sides.front) - unpackUnorm4x8(sides.back)).rgb);
    bool looksAround = !verdict.rivalEscapes && contrast > LEAST_CONTRAST;
    bool loserSeesOut = seesOut(tree, voxel, toLoser, verdict.wallLength, looksAround);
    bool winnerSeesOut = seesOut(tree, voxel, -toLoser, verdict.wallLength, loserSeesOut);
    bool isOverturned = loserSeesOut && !winnerSeesOut;

    bool favouriteShows = verdict.favouriteWins != isOverturned;
    values[item.w * args.rowWords + args.albedo] = favoursFront == favouriteShows ? sides.front : sides.back;
}
