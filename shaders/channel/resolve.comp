#version 450
// Turns each voxel's sums into its row of values.
#include "pass.glsl"
#include "lib/int64.glsl"

layout(binding = 2) buffer Values { uint values[]; };
layout(binding = 3) buffer State { ChannelState state; };
INPUT(4, Sums, 1, uint)
INPUT(5, Terms, 4, uvec4)
INPUT(6, SumsByFour, 4, uvec4)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

float wideAt(uint at) { return toFloat(Int64(readSums(at), readSums(at + 1u))); }

void resolveOthers(uint row, uint at, float area) {
    uint pending = 0u;
    setFloat(row, args.coverage, 0u, area / float(1 << WIDE_WEIGHT_BITS), pending);
    if (args.material != ABSENT) setWord(row + args.material, readSums(at));
    if (args.object != ABSENT) setWord(row + args.object, readSums(at + 1u));
    for (uint c = 0u; c < args.components; c++) {
        uvec4 term = readTerms(c);
        uint blend = term.y >> 16, sum = at + 2u + 2u * c;
        float value = wideAt(sum) / (blend == BLEND_ADD ? float(1 << WIDE_WEIGHT_BITS) : area) / float(1 << 30 - args.coarseness) * uintBitsToFloat(term.z);
        setFloat(row, term.x, term.y & 0xffu, blend == BLEND_MAX ? fromOrdered(readSums(sum)) : value, pending);
    }
}

// Writes a voxel's row, and returns the bits by which its weight is too large for exact
// sums. The round that loses just so many bits is the last to write the row, so a heavy
// voxel costs no other any precision.
int resolve(uint index) {
    uint row = (args.firstRow + args.skipped + index) * args.rowWords, at = index * args.sumWords;
    uvec4 first = readSumsByFour(at / 4u);
    uint opaque = max(first.x, 1u), weight = opaque + (HAS(WITH_CLEAR) ? readSums(at + args.clearSum) : 0u);
    int overweight = max(findMSB(weight) + 1 - HEAVIEST_BITS, 0);
    if (overweight < args.coarseness) return overweight;

    float top = float(4095 >> args.coarseness);
    if (HAS(WITH_ALBEDO)) {
        vec3 colour = vec3(first.yzw) / (top * float(opaque));
        setWord(row + args.albedo, packUnorm4x8(vec4(toSRGB(colour), float(opaque) / float(weight))));
    }
    if (HAS(WITH_NORMAL)) {
        // Where the two sides of a thin wall cancel, the larger piece decides.
        uvec4 normals = readSumsByFour(at / 4u + 1u);
        vec3 mean = vec3(ivec3(normals.xyz)) / (0.5 * top * float(weight));
        setVector(row, args.normal, normalize(dot(mean, mean) > 1.0 / 16.0 ? mean : unpackDirection(normals.w)));
    }
    float area = max(wideAt(at + args.areaSums), 1.0);
    if (HAS(WITH_EMISSIVE)) {
        uint sum = at + args.emissiveSums;
        setVector(row, args.emissive, vec3(wideAt(sum), wideAt(sum + 2u), wideAt(sum + 4u)) / area / float(1 << 30 - args.coarseness) * args.emissiveScale);
    }
    if (HAS(WITH_OTHERS)) resolveOthers(row, at + args.otherSums, area);
    return overweight;
}

void main() {
    uint taken = state.rows[args.counter];
    int overweight = 0;
    Share mine = shareOf(threadIndex(), 0u, min(args.summed, max(min(taken, args.rows), args.skipped) - args.skipped), ITEMS_A_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) overweight = max(overweight, resolve(i));

    // Bricks that had no room have piled their weight onto others.
    if (overweight > 0 && taken <= args.rows) atomicMax(state.overweight[args.counter], overweight);
}
