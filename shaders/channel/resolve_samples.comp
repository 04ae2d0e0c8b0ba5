#version 450
// Turns the bytes that gather_samples.comp has kept into rows.
#include "pass.glsl"

layout(binding = 2) buffer Values { uint values[]; };
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(4, Sums, 4, uvec4) // an item is one colour, with a word for each of its bytes

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

// The items of a voxel, after its albedo.
const uint POSITIVE_NORMAL = 1u;
const uint NEGATIVE_NORMAL = 2u;

void resolve(uint index) {
    uint row = rowInRound(index) * args.rowWords;
    uint at = index * SAMPLE_BYTES / 4u;
    if (HAS(WITH_ALBEDO)) {
        setWord(row + args.albedo, packUnorm4x8(vec4(readSums(at)) / 255.0));
    }

    vec3 positive = vec3(readSums(at + POSITIVE_NORMAL));
    vec3 negative = vec3(readSums(at + NEGATIVE_NORMAL));
    vec3 normal = positive - negative;
    // Where the two sides of a thin wall cancel, the positive part decides.
    if (dot(normal, normal) < float(LEAST_NORMAL * LEAST_NORMAL)) {
        normal = positive;
    }
    if (HAS(WITH_NORMAL)) {
        setVector(row, args.normal, normal * inversesqrt(max(dot(normal, normal), 1.0)));
    }
}

void main() {
    Share mine = shareOfRound(min(state.rows[args.counter], args.rows));
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        resolve(i);
    }
}
