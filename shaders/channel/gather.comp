#version 450
// Adds what each fragment's triangle gives to the sums of its voxels, weighted by
// its area in them (Rauwendaal, section 3.5).
#include "pass.glsl"
#include "owner.glsl"
#include "normals.glsl"

INPUT_LIST(0, Fragments)
INPUT(3, Links, 1, uint)
layout(binding = 4) buffer Sums { uint sums[]; };
INPUT(10, Extras, 1, uint)
INPUT(11, Terms, 4, uvec4)
INPUT(12, Order, 1, uint)

void addNarrow(uint at, int value) {
    if (value != 0) atomicAdd(sums[at], uint(value));
}

void addWide(uint at, Int64 value) {
    uint before = atomicAdd(sums[at], value.x);
    addNarrow(at + 1u, int(value.y + uint(before + value.x < before)));
}

// The value is from -1 to 1.
void addWide(uint at, float value, int weight) { addWide(at, product(int(round(value * float(1 << 30 - args.coarseness))), weight)); }

// One of the extra values, at the three vertices. The first two are the emissive
// texture's coordinates.
vec3 extraOf(Owner o, uint extra) {
    uvec4 source = readMaterials(o.shifts.w + extra);
    uvec3 at = source.y == 0u ? uvec3(0) : source.x + o.vertices * source.y;
    return uintBitsToFloat(source.y == 0u ? source.zzz : uvec3(readExtras(at.x), readExtras(at.y), readExtras(at.z)));
}

void addOthers(Owner o, uint at, vec3 weights, int weight) {
    uvec4 ids = readMaterials(o.look + 8u);
    atomicMax(sums[at], ids.x);
    atomicMax(sums[at + 1u], ids.y);
    for (uint c = 0u; c < args.components; c++) {
        uvec4 term = readTerms(c);
        vec3 values = extraOf(o, 2u + c);
        float value = values.x + dot(values.yz - values.x, weights.yz); // exact for a constant
        if (term.y >> 16 == BLEND_MAX) atomicMax(sums[at + 2u + 2u * c], toOrdered(value));
        else addWide(at + 2u + 2u * c, value / uintBitsToFloat(term.z), weight);
    }
}

void main() {
    MY_ITEM(Fragments, turn);
    uint index = readOrder(turn);
    uvec4 fragment = readFragments(index);
    VoxkilnCube brick = voxkilnFind(openSurface(), 4 * brickOf(fragment), 0);
    uvec2 voxels = readPool(brick.address), left = brick.stored ? maskOf(fragment) : uvec2(0);
    uint firstRow = readLinks(brick.address) - args.firstRow - args.skipped, summed = args.summed;
    if (firstRow + 64u >= summed + 64u || isEmpty(left)) return; // rows before the round's wrap around

    Owner owner = ownerOf(index);
    Paint paint = paintOf(owner);
    mat3 normals = normalsOf(owner);
    Mapping glow = mappingOf(readMaterials(owner.look + 4u), transpose(mat2x3(extraOf(owner, 0u), extraOf(owner, 1u))), owner.facet);
    vec3 emissive = floatsOf(owner, 3u).rgb / args.emissiveScale;
    float top = float(4095 >> args.coarseness);
    do {
        int bit = firstOf(left);
        left = withoutFirst(left);
        uint row = firstRow + countOf(voxels & before(bit)), at = row * args.sumWords;
        if (row >= summed) continue;

        // A triangle that only touches the voxel counts a little, in case no other does.
        Piece piece = pieceOf(owner.facet, 4 * brickOf(fragment) + offsetOf(bit));
        int weight = max(int(piece.area * float(1 << NARROW_WEIGHT_BITS) + 0.5), 1), opaque = weight;
        if (HAS(WITH_ALBEDO)) {
            vec4 albedo = albedoAt(paint, piece.weights);
            if (HAS(WITH_CLEAR) && (owner.shifts.z & ALPHA_BLEND) != 0u) opaque = max(int(float(weight) * albedo.a + 0.5), 1);
            [[unroll]] for (uint c = 0u; c < 3u; c++) addNarrow(at + 1u + c, int(albedo[c] * top * float(opaque) + 0.5));
            if (HAS(WITH_CLEAR)) addNarrow(at + args.clearSum, weight - opaque);
        }
        addNarrow(at, opaque);
        if (HAS(WITH_NORMAL)) {
            vec3 normal = normals * piece.weights;
            [[unroll]] for (uint c = 0u; c < 3u; c++) addNarrow(at + 4u + c, int(round(normal[c] * (0.5 * top * float(weight)))));
            atomicMax(sums[at + 7u], uint(weight >> 1) << 20 | packDirection(normal));
        }
        int fineWeight = max(int(piece.area * float(1 << WIDE_WEIGHT_BITS) + 0.5), 1);
        if (HAS(WITH_EMISSIVE | WITH_OTHERS)) addWide(at + args.areaSums, widen(fineWeight));
        if (HAS(WITH_EMISSIVE) && emissive != vec3(0)) {
            vec3 light = emissive * colourAt(glow, piece.weights).rgb;
            [[unroll]] for (uint c = 0u; c < 3u; c++) addWide(at + args.emissiveSums + 2u * c, light[c], fineWeight);
        }
        if (HAS(WITH_OTHERS)) addOthers(owner, at + args.otherSums, piece.weights, fineWeight);
    } while (!isEmpty(left));
}
