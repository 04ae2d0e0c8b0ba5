// The variants: which kinds of channel there are.
const uint WITH_ALBEDO = 1u;
const uint WITH_NORMAL = 2u;
const uint WITH_EMISSIVE = 4u;
const uint WITH_OTHERS = 8u;  // coverage, the ids and the user's channels
const uint WITH_PLACES = 16u; // lighting needs to know where each row's voxel is
const uint WITH_CLEAR = 32u;  // some material is alpha-blended
const uint FROM_LIST = 64u;   // the voxels to light are those of a list, and not all
const uint WITH_SHARED = 128u; // the tree has found the voxels that several pieces share
const uint WITH_CRISP = 256u;  // a crisp albedo, in place of WITH_ALBEDO

// The fragments that one thread of sort.comp sorts.
const uint SORTED_RUN = 64u;

// A voxel's sums are integers, so that the order of the threads cannot matter. Each adds
// up values times weights, and a weight is an area.
// - A narrow sum is one word. A voxel face weighs 2^12, and a value has 12 bits.
// - A wide sum is two words. A voxel face weighs 2^20, and a value has 30 bits.
const int NARROW_WEIGHT_BITS = 12;
const int WIDE_WEIGHT_BITS = 20;
const int HEAVIEST_BITS = 20; // that a voxel's total narrow weight may have before its sums overflow

// For crisp colours, a shared voxel has these words in place of sums: see crisp.glsl.
const uint CRISP_WORDS = 6u;

// A sample of the slicing methods is three colours: the albedo, and the positive and
// the negative part of the normal. If the difference of those parts is shorter than
// LEAST_NORMAL out of 255, as in a thin wall, the positive part decides.
const uint SAMPLE_BYTES = 12u;
const int LEAST_NORMAL = 64;

// A channel's place in a row is its first word, plus IN_HALVES if its floats have 16 bits.
const uint ABSENT = 0xffffffffu;
const uint IN_HALVES = 0x10000u;

struct ChannelArgs {
    // The length of a row, and the place of each channel in it, or ABSENT.
    uint rowWords;
    uint albedo;
    uint normal;
    uint emissive;
    uint coverage;
    uint material;
    uint object;
    uint light;
    uint sh;
    uint shRGB;

    // Where the sums of a voxel are. The first four words are the opaque weight and the
    // albedo, and the next four the normal, if there is one. sums.glsl names them.
    uint sumWords;       // a multiple of 4
    uint clearSum;       // the weight that is not opaque
    uint areaSums;       // one wide sum: the total weight
    uint emissiveSums;   // three wide sums
    uint otherSums;      // the two ids, then a wide sum for each of the user's components
    uint components;     // of all the user's channels
    float emissiveScale; // emissive colours are summed as fractions of this
    int coarseness;      // the low bits that values lose in this round; it is 0 unless a voxel is too heavy

    uint firstRow; // of this build or edit
    uint rows;     // that there is room for
    uint counter;  // in ChannelState
    uint skipped;  // rows or shared voxels that come before this round
    uint summed;   // those in this round
    uint ofShared; // sort.comp lists the pieces of shared voxels, and not of sole ones

    uint lights;    // how many there are
    uint thisLight; // the one that shadow.comp casts rays to
    int level;      // of the tree, that filter.comp makes rows for
    uint terms;     // that filter.comp blends
};

// Each array has an entry for a build, one for an edit and one for a collection.
struct ChannelState {
    uint rows[3];       // those that are taken, whether or not they fitted
    uint overweight[3]; // the most bits by which a voxel was too heavy
    uint sharedVoxels;  // those that have rows, in the last build or edit
};

// A term is one component of a channel. terms.glsl reads it.
const uint BLEND_AVERAGE = 0u;
const uint BLEND_MAX = 1u;
const uint BLEND_ADD = 2u;
const uint TYPE_FLOAT = 0u;
const uint TYPE_SRGB = 1u;
const uint TYPE_UINT = 2u;
struct Term {
    uint channel; // its place in a row
    uint kind;    // component | (type << 8) | (blend << 16)
    float scale;  // no value of a user's channel is larger
    uint unused;
};

// A sampler is two bits of wrapping for u, two for v, and NEAREST. Wrapping 0 repeats.
const int WRAP_BITS = 2;
const uint WRAP_CLAMP = 1u;
const uint WRAP_MIRROR = 2u;
const uint NEAREST = 16u;

// Where a material's flags have its samplers.
const int BASE_SAMPLER_SHIFT = 8;
const int EMISSIVE_SAMPLER_SHIFT = 16;

// A chart's first word has its number of levels, and these flags for the axes along which it is the
// whole image. Along another axis it is clamped, whatever the sampler says.
const uint CHART_LEVELS = 0xffu;
const uint CHART_TILES_U = 0x100u;
const uint CHART_TILES_V = 0x200u;

// In a material's flags: an alpha cut makes holes in it, and its alpha is an opacity. It may have both.
const uint ALPHA_MASK = 1u;
const uint ALPHA_BLEND = 2u;

// The material of one instance. material.glsl reads it by the offsets of these fields.
struct Material {
    uint cornerShift;  // add it to a posed vertex's index to get the vertex's item in Corners and Charts
    uint normalShift;  // add it to a posed vertex's index to get the vertex's normal in Vectors
    uint flags;        // the alpha mode, HAS_NORMALS, and the samplers
    uint sources;      // in Materials: (word in Extras, words a vertex, constant) for each extra value
    vec4 baseColor;
    vec4 emissive;     // the colour, then the alpha cutoff
    vec4 normalMatrix[3];
    uvec4 ids;         // material, object
};
const uint MATERIAL_ITEMS = 7u; // of four words
const uint HAS_NORMALS = 4u;

const uint LIGHT_DIRECTIONAL = 0u;
struct Light {
    vec3 position;   // in voxels, from the corner of `voxel`
    float range;     // in voxels; 0 for no limit
    vec3 direction;
    uint kind;
    vec3 power;      // the irradiance at a distance of one voxel
    float coneScale; // a spot's cone is cosine * coneScale + coneOffset, from 0 to 1
    ivec3 voxel;     // the whole part of the position
    float coneOffset;
};
const uint LIGHT_ITEMS = 4u; // of four words
