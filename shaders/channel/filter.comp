#version 450
// Blends the children of each brick or node of one level into a row of its own. In
// Levels, that is at its address, with the count of its voxels as a float after it.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Levels { uint levels[]; };
INPUT(3, Links, 1, uint)
INPUT(4, Values, 1, uint)
INPUT(5, Terms, 4, uvec4)

uint wordAt(uint index) { return levels[index]; }
void setWord(uint index, uint word) { levels[index] = word; }
#include "row.glsl"

uint childWord(uint row, uint word) { return args.level == 0 ? readValues(row * args.rowWords + word) : levels[row * (args.rowWords + 1u) + word]; }

struct Blend {
    float value, voxels, first;
    uint most;
};

Blend blendChildren(VoxkilnTree tree, uint address, uvec4 term) {
    uint component = term.y & 0xffu, type = term.y >> 8 & 0xffu, rule = term.y >> 16;
    uint word = type == TYPE_SRGB ? term.x : wordOf(term.x, component), size = args.level == 0 ? 1u : voxkilnCells(tree, args.level - 1);
    Blend blend = Blend(0.0, 0.0, 0.0, 0u);
    for (uint i = 0u; i < voxkilnCells(tree, args.level); i++) {
        uvec2 cell = readPool(address + i);
        uint count = args.level == 0 ? countOf(cell) : bitCount(cell.x), first = args.level == 0 ? readLinks(address) : cell.y;
        for (uint child = first; child < first + count * size; child += size) {
            uint bits = childWord(child, word);
            float voxels = args.level == 0 ? 1.0 : uintBitsToFloat(childWord(child, args.rowWords)), value = floatIn(bits, term.x, component);
            if (type == TYPE_SRGB) value = float(bits >> 8u * component & 0xffu) / 255.0;
            if (type == TYPE_SRGB && component < 3u) value = toLinear(vec3(value)).x;
            blend.first = blend.voxels == 0.0 ? value : blend.first;
            blend.value += rule == BLEND_ADD ? value : value * voxels;
            blend.most = max(blend.most, type == TYPE_UINT ? bits : toOrdered(value));
            blend.voxels += voxels;
        }
    }
    blend.value = rule == BLEND_MAX ? fromOrdered(blend.most) : rule == BLEND_ADD ? blend.value : blend.value / max(blend.voxels, 1.0);
    return blend;
}

void main() {
    MY_ITEM(Blocks, index);
    VoxkilnTree tree = openSurface();
    uint address = addressOf(readBlocks(index)), row = address * (args.rowWords + 1u), pending = 0u;
    vec3 normal = vec3(0), firstNormal = vec3(0);
    for (uint t = 0u; t < args.terms; t++) {
        uvec4 term = readTerms(t);
        Blend blend = blendChildren(tree, address, term);
        uint component = term.y & 0xffu, type = term.y >> 8 & 0xffu;
        if (type == TYPE_FLOAT) setFloat(row, term.x, component, blend.value, pending);
        if (type == TYPE_UINT) setWord(row + term.x, blend.most);
        if (type == TYPE_SRGB) {
            uint byte = uint(255.0 * (component < 3u ? toSRGB(vec3(blend.value)).x : blend.value) + 0.5);
            pending = (component == 0u ? 0u : pending) | byte << 8u * component;
            setWord(row + term.x, pending);
        }
        if (term.x == args.normal) {
            normal = vec3(normal.yz, blend.value);
            firstNormal = vec3(firstNormal.yz, blend.first);
        }
        setWord(row + args.rowWords, floatBitsToUint(blend.voxels));
    }
    setVector(row, args.normal, length(normal) < 1.0 / 16.0 ? firstNormal : normalize(normal));
}
