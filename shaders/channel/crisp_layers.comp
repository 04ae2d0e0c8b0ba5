#version 450
// Gives each shared voxel the colour of its main piece, and of the outermost layer on each side of that.
#include "pieces.glsl"
#include "foot.glsl"
#include "crisp.glsl"

INPUT(13, MainPlanes, 1, uint) // Sums again, for what crisp_main.comp wrote
layout(binding = 4) buffer Sums { uint sums[]; };

const float PARALLEL = 0.5;       // the least cosine between a layer and the main piece
const float LEAST_GAP = 0.002;    // half a step of the lattice
const float NORMAL_DOUBT = 0.03;  // the angle by which a packed normal may be off
const float CURVE_DOUBT = 0.25;   // the share of the difference of two gaps by which their mean may be off
const float ASIDE_PENALTY = 0.25; // of two layers that are as far out, the one over the centre wins

// Whether a plane is the main one, as far as packing can tell. Another shader may have rounded
// it otherwise, by up to `doubt`. If several are, the largest colour wins.
bool isMain(Plane own, Plane mainPlane, float doubt) {
    vec3 turn = own.normal - mainPlane.normal;
    bool facesAlike = dot(turn, turn) < 4.0 * NORMAL_DOUBT * NORMAL_DOUBT;
    return facesAlike && abs(own.height - mainPlane.height) < HEIGHT_STEP + doubt && own.aside < mainPlane.aside + doubt;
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
        return isUnclear ? 0.0 : abs(gap) > LEAST_GAP ? gap : -LEAST_GAP;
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
        Plane mainPlane = unpackPlane(readMainPlanes(wordOfSlot(isInRound ? slot : 0u, MAIN_PLANE)));

        vec3 centre = centreOf(voxel, triangle.facet);
        vec3 weights = footOf(footing, centre);
        vec3 foot = pointAt(triangle.facet, weights) - centre;
        Plane own = planeOf(triangle.facet.normal, foot);
        uint albedo = packAlbedo(crispAlbedoAt(base, weights), triangle.header);
        bool colours = isMain(own, mainPlane, doubt);

        // Only what is opaque hides anything.
        float gap = gapOf(own, foot, mainPlane);
        bool hides = gap != 0.0 && albedo >= ~LAYER_COLOUR;

        uint layerWord = gap > 0.0 ? FRONT_LAYER : BACK_LAYER;
        uint word = colours ? MAIN_COLOUR : layerWord;
        if (isInRound && (colours || hides)) {
            atomicMax(sums[wordOfSlot(slot, word)], colours ? albedo : packLayer(own, mainPlane, gap, albedo));
        }
    } while (!isEmpty(batch.remaining));
}
