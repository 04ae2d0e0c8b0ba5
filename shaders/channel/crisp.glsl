// What the shaders of crisp colours share.
//
// A voxel with several pieces takes the colour of one:
//
//   crisp_main.comp     picks the piece that is over the voxel's centre
//   crisp_walls.comp    finds a wall at which that piece ends, and which is then the main piece instead
//   crisp_layers.comp   colours the main piece, and finds the pieces that cover it on either side
//   crisp_resolve.comp  writes the colour, or lists the voxel if its two sides differ
//   crisp_open.comp     casts a ray each way, and writes the colour of the more open side
//
// Each choice is an atomicMax over a word that holds all that is chosen, so the order of the
// threads cannot matter. A piece's front is the side that its triangle faces.
#include "crisp_plane.glsl"

// The words of a shared voxel.
const uint FIRST_PLANE = 0u; // packed, of the piece over the centre
const uint FRONT_WALL = 1u;  // a packed plane that goes on in front of the first, or 0
const uint BACK_WALL = 2u;
const uint MAIN_COLOUR = 3u; // as in a row
const uint FRONT_LAYER = 4u; // a packed layer in front of the main piece, or 0
const uint BACK_LAYER = 5u;

// Each word has an array of its own, since most voxels touch only two.
uint wordOfSlot(uint slot, uint word) { return word * args.summed + slot; }

// A shader reads here what those before it have written to Sums.
INPUT(13, Chosen, 1, uint)
uint chosenWord(uint slot, uint word) { return readChosen(wordOfSlot(slot, word)); }

// The plane of a voxel's main piece.
Plane mainPlaneOf(uint slot) {
    uint front = chosenWord(slot, FRONT_WALL);
    uint back = chosenWord(slot, BACK_WALL);
    bool endsAtWall = front != 0u && back != 0u;
    return unpackPlane(endsAtWall ? max(front, back) : chosenWord(slot, FIRST_PLANE));
}

// From the lowest bit up, a layer has its colour, a flag, and how far out it lies.
const uint LAYER_COLOUR = 0xffffffu;
const uint FACES_OUT = 1u << 24; // it faces away from the main piece
const int REACH_SHIFT = 25;
const float MOST_REACH = 127.0;

// A piece that lies in the main plane is a front layer without any reach. It only shows if rounding
// has kept the main piece from knowing itself.
bool isLayer(uint word) { return word > (FACES_OUT | LAYER_COLOUR); }

// What the two sides of a voxel show.
struct Sides {
    uint front, back; // albedos
    bool frontFacesOut, backFacesOut;
};

Sides sidesOf(uint slot) {
    uint mainColour = chosenWord(slot, MAIN_COLOUR);
    uint front = chosenWord(slot, FRONT_LAYER);
    uint back = chosenWord(slot, BACK_LAYER);
    if (mainColour == 0u && front != 0u) {
        mainColour = front | ~LAYER_COLOUR;
    }
    uint alpha = mainColour & ~LAYER_COLOUR;

    Sides sides;
    sides.front = isLayer(front) ? (front & LAYER_COLOUR) | alpha : mainColour;
    sides.back = isLayer(back) ? (back & LAYER_COLOUR) | alpha : mainColour;
    sides.frontFacesOut = !isLayer(front) || (front & FACES_OUT) != 0u;
    sides.backFacesOut = (back & FACES_OUT) != 0u;
    return sides;
}
