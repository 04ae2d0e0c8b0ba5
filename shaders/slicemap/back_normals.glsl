// How a column keeps the normals of its nearest and its farthest back face, in two words
// from map.backNormals on. Each word has a packed direction, below a key by which
// atomicMax chooses: the depth's rank for the farthest, and its complement for the nearest.
#include "channel/direction.glsl"

const uint NEAREST_BACK = 0u;
const uint FARTHEST_BACK = 1u;

const uint LAST_RANK = 4095u; // the 12 bits above a direction

// A depth, from 0 at the near limit to LAST_RANK at the far one.
float rankOf(float depth) { return float(LAST_RANK) * (depth - map.near) / (map.far - map.near); }
