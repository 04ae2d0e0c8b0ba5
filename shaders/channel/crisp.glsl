// What the shaders of crisp colours share.
//
// A voxel with several pieces takes the colour of one:
//
//   crisp_main.comp     picks the main piece, which is the one over the voxel's centre
//   crisp_layers.comp   colours it, and finds the pieces that cover it on either side
//   crisp_resolve.comp  writes the colour, or lists the voxel if its two sides differ
//   crisp_open.comp     casts a ray each way, and writes the colour of the more open side
//
// Each choice is an atomicMax over a word that holds all that is chosen, so the order of the
// threads cannot matter. A piece's front is the side that its triangle faces.
#include "crisp_plane.glsl"

// The words of a shared voxel.
const uint MAIN_PLANE = 0u;  // packed
const uint MAIN_COLOUR = 1u; // as in a row
const uint FRONT_LAYER = 2u; // a packed layer in front of the main piece, or 0
const uint BACK_LAYER = 3u;

// Each of the four has an array of its own, since most voxels never touch the last two.
uint wordOfSlot(uint slot, uint word) { return word * args.summed + slot; }

// From the lowest bit up, a layer has its colour, a flag, and how far out it lies.
const uint LAYER_COLOUR = 0xffffffu;
const uint FACES_OUT = 1u << 24; // it faces away from the main piece
const int REACH_SHIFT = 25;
const float MOST_REACH = 127.0;

// The albedo that one side of a voxel shows.
uint colourOfSide(uint layer, uint mainColour) { return layer == 0u ? mainColour : layer | ~LAYER_COLOUR; }
