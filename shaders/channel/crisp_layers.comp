#version 450
// Gives each shared voxel the colour of its main piece, and of the outermost layer on each side of that.
#include "pieces.glsl"
#include "foot.glsl"
#include "crisp.glsl"

layout(binding = 4) buffer Sums { uint sums[]; };

const float PARALLEL = 0.5;       // the least cosine between a layer and the main piece
const float LEAST_GAP = 0.002;    // half a step of the lattice
const float NORMAL_DOUBT = 0.03;  // the angle by which a packed normal may be off
const float CURVE_DOUBT = 0.25;   // the share of the difference of two gaps by which their mean may be off
const float ASIDE_PENALTY = 0.25; // of two layers that are as far out, the one over the centre wins
const uint HALF_OPAQUE = 1u << 31; // the least albedo that is

// Whether a piece lies in the main plane, as far as packing can tell. Another shader may have rounded
// that otherwise, by up to `doubt`.
bool isInPlane(Plane own, Plane mainPlane, float doubt) {
    vec3 turn = own.normal - mainPlane.normal;
    bool facesAlike = dot(turn, turn) < 4.0 * NORMAL_DOUBT * NORMAL_DOUBT;
    return facesAlike && abs(own.height - mainPlane.height) < HEIGHT_STEP + doubt;
}

// How far a piece lies in front of the main one, which is negative behind it. It is 0 for a piece that
// is no layer, such as the next triangle of the same surface. `foot` is counted from the centre.
float gapOf(Plane own, vec3 foot, Plane mainPlane) {
    // The gap where the piece is, and where the main piece is. Around a fold, their signs differ.
    float cosine = dot(own.normal, mainPlane.normal);
    float here = dot(mainPlane.normal, foot) - mainPlane.height;
    float there = sign(cosine) * (own.height - cosine * mainPlane.height);
    float gap = 0.5 * (here + there);

    // A piece that faces the other way is the other side of a wall, even without any gap. But where
    // the wall curves by more than it is thick, this piece cannot tell which side that is.
    if (cosine < -PARALLEL) {
        bool isUnclear = abs(gap) + LEAST_GAP < CURVE_DOUBT * abs(here - there);
        float gapOfWall = abs(gap) > LEAST_GAP ? gap : -LEAST_GAP;
        return isUnclear ? 0.0 : gapOfWall;
    }
    bool isApart = abs(there) > LEAST_GAP && sign(there) * here > LEAST_GAP + NORMAL_DOUBT * own.aside;
    return cosine > PARALLEL && isApart ? gap : 0.0;
}

uint packLayer(Plane own, Plane mainPlane, float gap, uint albedo) {
    float reach = abs(gap) + ASIDE_PENALTY * (HALF_DIAGONAL - own.aside);
    int steps = roundToInt(clamp(reach * (MOST_REACH / (2.0 * HALF_DIAGONAL)), 1.0, MOST_REACH));
    bool facesOut = gap * dot(own.normal, mainPlane.normal) > 0.0;
    return (uint(steps) << REACH_SHIFT) | (facesOut ? FACES_OUT : 0u) | (albedo & LAYER_COLOUR);
}

void main() {
    MY_ITEM(Pieces, index);
    Batch batch = batchOf(index);
    if (isEmpty(batch.remaining)) {
        return;
    }

    SourceTriangle triangle = sourceOf(batch.fragment);
    Footing footing = footingOf(triangle.facet);
    BaseColour base = crispColourOf(triangle);
    float doubt = 1e-6 * (64.0 + length(centreOf(batch.corner, triangle.facet)));
    do {
        ivec3 voxel;
        uint slot;
        bool isInRound = takeVoxel(batch, voxel, slot);
        Plane mainPlane = mainPlaneOf(isInRound ? slot : 0u);

        vec3 centre = centreOf(voxel, triangle.facet);
        vec3 weights = footOf(footing, centre);
        vec3 foot = pointAt(triangle.facet, weights) - centre;
        Plane own = planeOf(triangle.facet.normal, foot);
        uint albedo = packAlbedo(crispAlbedoAt(base, weights), triangle.header);
        float gap = gapOf(own, foot, mainPlane);
        bool inPlane = isInPlane(own, mainPlane, doubt);
        bool isMain = inPlane && own.aside < mainPlane.aside + doubt; // if several are, the largest word wins
        bool hides = gap != 0.0 && albedo >= HALF_OPAQUE;

        uint word = gap > 0.0 ? FRONT_LAYER : BACK_LAYER;
        uint value = packLayer(own, mainPlane, gap, albedo);
        if (inPlane) {
            word = isMain ? MAIN_COLOUR : FRONT_LAYER;
            value = isMain ? albedo : (albedo & LAYER_COLOUR) | FACES_OUT;
        }
        if (isInRound && (inPlane || hides)) {
            atomicMax(sums[wordOfSlot(slot, word)], value);
        }
    } while (!isEmpty(batch.remaining));
}
