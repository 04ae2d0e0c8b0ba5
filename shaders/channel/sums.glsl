// The fixed-point sums of a voxel, which gather.comp adds to and resolve.comp reads.

// The first words of a voxel's sums. They are narrow.
const uint OPAQUE_WEIGHT_SUM = 0u;
const uint ALBEDO_SUMS = 1u;     // three
const uint NORMAL_SUMS = 4u;     // three
const uint HEAVIEST_NORMAL = 7u; // not a sum: the normal of the largest piece, below its weight

// The words from args.otherSums on.
const uint MATERIAL_ID = 0u; // not a sum, but the largest id
const uint OBJECT_ID = 1u;   // the largest id too
const uint USER_SUMS = 2u;   // a wide sum for each component

const uint WIDE_WORDS = 2u;

// What a value of 1 becomes in a narrow sum and in a wide one. A voxel that is too
// heavy for these scales is summed again with args.coarseness bits fewer.
float narrowScale() { return float(4095 >> args.coarseness); }
float wideScale() { return float(1 << (30 - args.coarseness)); }

// The weight of an area of one voxel face.
const float NARROW_FACE = float(1 << NARROW_WEIGHT_BITS);
const float WIDE_FACE = float(1 << WIDE_WEIGHT_BITS);

// The weight of an area, where `face` is that of a voxel face. A triangle that only touches
// the voxel counts a little, in case no other triangle does.
int weightOf(float area, float face) { return max(roundToInt(area * face), 1); }
