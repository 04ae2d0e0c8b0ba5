#version 450
// Turns each voxel's sums into its row of values.
#include "pass.glsl"
#include "lib/int64.glsl"

layout(binding = 2) buffer Values { uint values[]; };
layout(binding = 3) buffer State { ChannelState state; };
INPUT(4, Sums, 1, uint)
INPUT(5, Terms, 4, uvec4)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

uvec3 threeAt(uint at) { return uvec3(readSums(at), readSums(at + 1u), readSums(at + 2u)); }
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

void resolve(uint index) {
    uint row = (args.firstRow + args.skipped + index) * args.rowWords, at = index * args.sumWords;
    uint opaque = max(readSums(at), 1u), weight = opaque + (args.clearSum == ABSENT ? 0u : readSums(at + args.clearSum));
    int overweight = findMSB(weight) + 1 - HEAVIEST_BITS;
    if (overweight > args.coarseness && state.rows[args.counter] <= args.rows) atomicMax(state.overweight, overweight);

    float top = float(4095 >> args.coarseness);
    if (HAS(WITH_ALBEDO)) {
        vec3 colour = vec3(threeAt(at + args.albedoSums)) / (top * float(opaque));
        setWord(row + args.albedo, packUnorm4x8(vec4(toSRGB(colour), float(opaque) / float(weight))));
    }
    if (HAS(WITH_NORMAL)) {
        // Where the two sides of a thin wall cancel, the larger piece decides.
        vec3 mean = vec3(ivec3(threeAt(at + args.normalSums))) / (0.5 * top * float(weight));
        setVector(row, args.normal, normalize(dot(mean, mean) > 1.0 / 16.0 ? mean : unpackDirection(readSums(at + args.normalSums + 3u))));
    }
    float area = max(wideAt(at + args.areaSums), 1.0);
    if (HAS(WITH_EMISSIVE)) {
        uint sum = at + args.emissiveSums;
        setVector(row, args.emissive, vec3(wideAt(sum), wideAt(sum + 2u), wideAt(sum + 4u)) / area / float(1 << 30 - args.coarseness) * args.emissiveScale);
    }
    if (HAS(WITH_OTHERS)) resolveOthers(row, at + args.otherSums, area);
}

void main() {
    uint used = min(state.rows[args.counter], args.rows);
    Share mine = shareOf(threadIndex(), 0u, min(args.summed, max(used, args.skipped) - args.skipped), ITEMS_A_THREAD);
    if (mine.first >= mine.end) return;
    uint i = mine.first;
    do {
        resolve(i);
        i += STRIP;
    } while (i < mine.end);
}
