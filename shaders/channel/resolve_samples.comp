#version 450
// Turns the bytes that gather_samples.comp has kept into rows.
#include "pass.glsl"

layout(binding = 2) buffer Values { uint values[]; };
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(4, Sums, 4, uvec4)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

void resolve(uint index) {
    uint row = (args.firstRow + args.skipped + index) * args.rowWords, at = index * SAMPLE_BYTES / 4u;
    if (HAS(WITH_ALBEDO)) setWord(row + args.albedo, packUnorm4x8(vec4(readSums(at)) / 255.0));
    vec3 positive = vec3(readSums(at + 1u)), normal = positive - vec3(readSums(at + 2u));
    if (dot(normal, normal) < float(LEAST_NORMAL * LEAST_NORMAL)) normal = positive;
    if (HAS(WITH_NORMAL)) setVector(row, args.normal, normal * inversesqrt(max(dot(normal, normal), 1.0)));
}

void main() {
    uint used = min(state.rows[args.counter], args.rows);
    Share mine = shareOf(threadIndex(), 0u, min(args.summed, max(used, args.skipped) - args.skipped), ITEMS_A_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) resolve(i);
}
