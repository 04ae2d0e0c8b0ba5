// Finds the planes of a column, their bits, and the verdicts of casters. This is kept
// out of map.glsl, whose global names users' voxel shaders see.

// The components of a volume's entry in SliceMap.planes.
const int FRONT_PLANE = 0;
const int BACK_PLANE = 1;
const int SOLID_PLANE = 2;
const int SILHOUETTE_PLANE = 3;

// Culling shadow volumes takes the front planes of two volumes.
const int RECEIVERS_VOLUME = 0;
const int CLAMPED_VOLUME = 1;

// A plane has 32 slices in a word.
int wordOfSlice(int slice) { return slice >> 5; }
int bitOfSlice(int slice) { return slice & 31; }
int planeWords() { return (map.slices + 31) / 32; }

// How every column is cut into slices, unless the map is REFINED.
Ruler commonRuler() { return rulerOf(0u, 0u); }

// Where a caster's verdict starts in Verdicts. Casters are counted from 1, as in a tag.
uint verdictAt(uint caster) { return (caster - 1u) * uint(1 + planeWords()); }

// A word of the slices that need a caster's volume, which follow its verdict.
uint neededSlicesAt(uint verdict, int word) { return verdict + 1u + uint(word); }

// For loops over the set bits of a word, with findLSB.
uint withoutLowestBit(uint bits) { return bits & (bits - 1u); }
