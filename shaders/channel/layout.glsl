// The variants: which kinds of channel there are.
const uint WITH_ALBEDO = 1u;
const uint WITH_NORMAL = 2u;
const uint WITH_EMISSIVE = 4u;
const uint WITH_OTHERS = 8u;  // coverage, ids and the user's
const uint WITH_PLACES = 16u; // lighting needs to know where each row's voxel is
const uint WITH_CLEAR = 32u;  // some material blends

const uint SORTED_RUN = 64u; // fragments

// A voxel's sums are integers, so that the order of the threads cannot matter.
// A narrow one is a word of weights of 2^12 a voxel face, times 12-bit values.
// A wide one is two words of weights of 2^20 a face, times 30-bit values.
const int NARROW_WEIGHT_BITS = 12;
const int WIDE_WEIGHT_BITS = 20;
const int HEAVIEST_BITS = 20; // of the narrow weights in one voxel, before the sums overflow

// A sample of the slicing methods is three colours: the albedo, and the positive and
// the negative part of the normal. If those leave less than LEAST_NORMAL of 255, as in
// a thin wall, the positive part decides.
const uint SAMPLE_BYTES = 12u;
const int LEAST_NORMAL = 64;

// Where a channel is in a row: its first word, and whether its floats are halves.
const uint ABSENT = 0xffffffffu;
const uint IN_HALVES = 0x10000u;

struct ChannelArgs {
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

    // Where the sums of a voxel are. The first four words are the weight of what is
    // opaque and the albedo, and the next four the normal, if there is one.
    uint sumWords;    // a multiple of 4
    uint clearSum;    // the weight of what is not
    uint areaSums;    // wide
    uint emissiveSums; // 3 wide
    uint otherSums;   // the two ids, then a wide one for each of the user's components
    uint components;  // of the user's
    float emissiveScale;
    int coarseness;   // bits that values lose in this round; it writes the voxels that must lose at least as many

    uint firstRow; // of the base or the overlay
    uint rows;     // that there is room for
    uint counter;  // 0 for the base, 1 for the overlay
    uint skipped;  // rows that earlier rounds have summed
    uint summed;   // rows in this round

    uint lights;
    uint thisLight;
    int level;
    uint terms;
};

struct ChannelState {
    uint rows[2];       // of the base and the overlay: those that are taken, whether or not they fitted
    uint overweight[2]; // the most bits by which a voxel was too heavy
};

// A component of a channel.
const uint BLEND_AVERAGE = 0u;
const uint BLEND_MAX = 1u;
const uint BLEND_ADD = 2u;
const uint TYPE_FLOAT = 0u;
const uint TYPE_SRGB = 1u;
const uint TYPE_UINT = 2u;
struct Term {
    uint channel; // where it is in a row
    uint kind;    // component | type << 8 | blend << 16
    float scale;  // no value of the user's is larger
    uint unused;
};

// How an instance looks. Each shift leads from a posed vertex's index to that of its data.
const uint WRAP_CLAMP = 1u;
const uint WRAP_MIRROR = 2u;
const uint NEAREST = 16u; // after two bits of wrapping for u, and two for v
const uint ALPHA_MASK = 1u;
const uint ALPHA_BLEND = 2u;
struct Material {
    uint cornerShift;
    uint normalShift;
    uint flags;        // the alpha mode, and 4 if there are normals
    uint sources;      // in Materials: (word in Extras, words a vertex, constant) for each extra value
    vec4 baseColor;
    uvec4 baseTexture; // its first level in Texels or 0 for none, its levels, flags, and size
    vec4 emissive;     // and the alpha cutoff
    uvec4 emissiveTexture;
    vec4 normalMatrix[3];
    uvec4 ids;         // material, object
};
const uint MATERIAL_ITEMS = 9u;
const uint HAS_NORMALS = 4u;

const uint LIGHT_DIRECTIONAL = 0u;
struct Light {
    vec3 position;  // in voxels
    float range;
    vec3 direction;
    uint kind;
    vec3 power;     // at the distance of a voxel
    float coneScale;
    vec4 coneOffset;
};
const uint LIGHT_ITEMS = 4u;
