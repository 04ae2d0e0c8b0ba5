#version 450
// Writes the row of each voxel that has one piece alone. Most voxels do, and they need no sums.
// Their albedo and normal need no clip either, as they are taken at the voxel's foot.
#include "pieces.glsl"
#include "normals.glsl"
#include "extras.glsl"
#include "sums.glsl"
#include "foot.glsl"

layout(binding = 4) buffer Values { uint values[]; };

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

// A triangle without an area may have no normal.
vec3 directionOf(vec3 normal) { return dot(normal, normal) > 1e-30 ? normalize(normal) : vec3(0, 0, 1); }

// Writes the coverage, the ids and the user's components.
void setOthers(uint row, SourceTriangle triangle, Piece piece) {
    float area = float(weightOf(piece.area, WIDE_FACE)) / WIDE_FACE;
    uvec4 ids = readMaterials(triangle.material + IDS_ITEM);
    uint pending = 0u;
    setFloat(row, args.coverage, 0u, area, pending);
    setId(row, args.material, ids.x);
    setId(row, args.object, ids.y);
    for (uint c = 0u; c < args.components; c++) {
        uvec4 term = readTerms(c);
        float value = userValueAt(triangle, c, piece.weights);
        float factor = blendOf(term) == BLEND_ADD ? area : 1.0;
        setFloat(row, channelOf(term), componentOf(term), value * factor, pending);
    }
}

void main() {
    MY_ITEM(Pieces, index);
    Batch batch = batchOf(index);
    if (isEmpty(batch.remaining)) {
        return;
    }

    SourceTriangle triangle = sourceOf(batch.fragment);
    Footing footing = footingOf(triangle.facet);
    BaseColour base = baseColourOf(triangle);
    BaseColour crispBase = crispColourOf(triangle);
    mat3 normals = normalsOf(triangle);
    TextureMapping emissiveMapping = emissiveMappingOf(triangle);
    vec3 emissive = emissiveOf(triangle.material);
    do {
        ivec3 voxel;
        uint slot;
        bool hasRow = takeVoxel(batch, voxel, slot);
        if (!hasRow) {
            continue;
        }

        uint row = (args.skipped + slot) * args.rowWords;
        vec3 foot = footOf(footing, centreOf(voxel, triangle.facet));
        if (HAS(WITH_ALBEDO)) {
            setWord(row + args.albedo, packAlbedo(albedoAt(base, foot), triangle.header));
        }
        if (HAS(WITH_CRISP)) {
            setWord(row + args.albedo, packAlbedo(crispAlbedoAt(crispBase, foot), triangle.header));
        }
        if (HAS(WITH_NORMAL)) {
            setVector(row, args.normal, directionOf(normals * foot));
        }

        Piece piece = pieceOf(triangle.facet, voxel);
        if (HAS(WITH_EMISSIVE)) {
            setVector(row, args.emissive, emissive * sampleAt(emissiveMapping, piece.weights).rgb);
        }
        if (HAS(WITH_OTHERS)) {
            setOthers(row, triangle, piece);
        }
    } while (!isEmpty(batch.remaining));
}
