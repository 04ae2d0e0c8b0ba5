#version 450
// Makes one level of detail: it blends the children of each brick or node of a level
// into a row of its own. In Levels, that row is at the brick's or node's address, and
// after it comes the count of its voxels, as a float.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Levels { uint levels[]; };
INPUT(3, Links, 1, uint)
INPUT(4, Values, 1, uint)
INPUT(5, Terms, 4, uvec4)

uint wordAt(uint index) { return levels[index]; }
void setWord(uint index, uint word) { levels[index] = word; }
#include "row.glsl"

// A mean of normals that is shorter than this has cancelled out.
const float SHORTEST_MEAN_NORMAL = 1.0 / 16.0;

const uint ALPHA = 3u; // the component of a colour that is linear

bool childrenAreVoxels() { return args.level == 0; }
uint levelRowAt(uint address) { return address * (args.rowWords + 1u); }

// A word of a child's row. The child is a row if it is a voxel, and else an address.
uint childWord(uint child, uint word) {
    return childrenAreVoxels() ? readValues(child * args.rowWords + word) : levels[levelRowAt(child) + word];
}

// The linear value of a term, from the word of a row that holds it.
float decode(uint bits, uvec4 term) {
    uint component = componentOf(term);
    float value = floatIn(bits, channelOf(term), component);
    if (typeOf(term) == TYPE_SRGB) {
        value = float((bits >> (8u * component)) & 0xffu) / 255.0;
    }
    if (typeOf(term) == TYPE_SRGB && component < ALPHA) {
        value = toLinear(vec3(value)).x;
    }
    return value;
}

// One term, blended over the children of a brick or a node.
struct Blend {
    float value;
    float voxels; // in all the children
    float first;  // the first child's value
    uint largest; // an integer as it is, or a float as toOrdered gives it
};

Blend blendChildren(VoxkilnTree tree, uint address, uvec4 term) {
    uint type = typeOf(term);
    uint rule = blendOf(term);
    uint word = type == TYPE_SRGB ? channelOf(term) : wordOf(channelOf(term), componentOf(term));
    uint stride = childrenAreVoxels() ? 1u : voxkilnCells(tree, args.level - 1);

    Blend blend = Blend(0.0, 0.0, 0.0, 0u);
    for (uint i = 0u; i < voxkilnCells(tree, args.level); i++) {
        uvec2 cell = readPool(address + i);
        uint count = childrenAreVoxels() ? countOf(cell) : bitCount(cell.x);
        uint first = childrenAreVoxels() ? readLinks(address) : cell.y;
        for (uint child = first; child < first + count * stride; child += stride) {
            uint bits = childWord(child, word);
            float voxels = childrenAreVoxels() ? 1.0 : uintBitsToFloat(childWord(child, args.rowWords));
            float value = decode(bits, term);
            blend.first = blend.voxels == 0.0 ? value : blend.first;
            blend.value += rule == BLEND_ADD ? value : value * voxels;
            blend.largest = max(blend.largest, type == TYPE_UINT ? bits : toOrdered(value));
            blend.voxels += voxels;
        }
    }
    blend.value = rule == BLEND_MAX ? fromOrdered(blend.largest)
                : rule == BLEND_ADD ? blend.value
                : blend.value / max(blend.voxels, 1.0);
    return blend;
}

// Writes a term into a row. `pending` carries the components of a word that came before.
void setTerm(uint row, uvec4 term, Blend blend, inout uint pending) {
    uint channel = channelOf(term);
    uint component = componentOf(term);
    uint type = typeOf(term);
    if (type == TYPE_FLOAT) {
        setFloat(row, channel, component, blend.value, pending);
    }
    if (type == TYPE_UINT) {
        setWord(row + channel, blend.largest);
    }
    if (type == TYPE_SRGB) {
        float encoded = component < ALPHA ? toSRGB(vec3(blend.value)).x : blend.value;
        uint byte = uint(255.0 * encoded + 0.5);
        uint earlierBytes = component == 0u ? 0u : pending;
        pending = earlierBytes | (byte << (8u * component));
        setWord(row + channel, pending);
    }
}

void main() {
    MY_ITEM(Blocks, index);
    VoxkilnTree tree = openSurface();
    uint address = addressOf(readBlocks(index));
    uint row = levelRowAt(address);

    uint pending = 0u;
    vec3 meanNormal = vec3(0);
    vec3 firstNormal = vec3(0);
    for (uint t = 0u; t < args.terms; t++) {
        uvec4 term = readTerms(t);
        Blend blend = blendChildren(tree, address, term);
        setTerm(row, term, blend, pending);
        if (channelOf(term) == args.normal) {
            // The three components come in order, and each is shifted in from the right.
            meanNormal = vec3(meanNormal.yz, blend.value);
            firstNormal = vec3(firstNormal.yz, blend.first);
        }
        setWord(row + args.rowWords, floatBitsToUint(blend.voxels));
    }
    vec3 normal = length(meanNormal) < SHORTEST_MEAN_NORMAL ? firstNormal : normalize(meanNormal);
    setVector(row, args.normal, normal);
}
