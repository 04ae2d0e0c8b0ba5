// Reads the Material of each instance. It needs layout.glsl. A material is named by
// the index of its first item in Materials, where an item is four words.
INPUT(7, Materials, 4, uvec4)

// The items of a Material. They follow the order of its fields in layout.glsl.
const uint HEADER_ITEM = 0u;
const uint BASE_COLOUR_ITEM = 1u;
const uint EMISSIVE_ITEM = 2u;      // the emissive colour, then the alpha cutoff
const uint NORMAL_MATRIX_ITEM = 3u; // the first of three columns
const uint IDS_ITEM = 6u;

// The first four fields of a Material.
struct MaterialHeader {
    uint cornerShift;
    uint normalShift;
    uint flags;
    uint sources;
};

uint materialOf(uint instance) { return instance * MATERIAL_ITEMS; }

MaterialHeader headerOf(uint material) {
    uvec4 words = readMaterials(material + HEADER_ITEM);
    return MaterialHeader(words.x, words.y, words.z, words.w);
}

bool isMasked(MaterialHeader header) { return (header.flags & ALPHA_MASK) != 0u; }
bool isBlended(MaterialHeader header) { return (header.flags & ALPHA_BLEND) != 0u; }

uint baseSamplerOf(MaterialHeader header) { return (header.flags >> BASE_SAMPLER_SHIFT) & 0xffu; }
uint emissiveSamplerOf(MaterialHeader header) { return (header.flags >> EMISSIVE_SAMPLER_SHIFT) & 0xffu; }

vec4 materialFloats(uint material, uint item) { return uintBitsToFloat(readMaterials(material + item)); }

vec4 baseColourOf(uint material) { return materialFloats(material, BASE_COLOUR_ITEM); }
vec3 emissiveOf(uint material) { return materialFloats(material, EMISSIVE_ITEM).rgb; }
float alphaCutoffOf(uint material) { return materialFloats(material, EMISSIVE_ITEM).w; }

// The matrix that turns the instance's normals into the world's.
mat3 normalMatrixOf(uint material) {
    return mat3(materialFloats(material, NORMAL_MATRIX_ITEM).xyz,
                materialFloats(material, NORMAL_MATRIX_ITEM + 1u).xyz,
                materialFloats(material, NORMAL_MATRIX_ITEM + 2u).xyz);
}
