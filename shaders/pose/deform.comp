#version 450
// Morphs and skins the positions or the normals of instances, in their own space.
#include "lib/compute.glsl"
#include "layout.glsl"
#include "vectors.glsl"

layout(push_constant) uniform Push { PoseArgs args; };
INPUT(0, DeformBatches, 4, uvec4)
INPUT(1, Rig, 4, uvec4)
INPUT(3, Influences, 2, uvec2) // x is a joint, and y its weight
layout(binding = 4) writeonly buffer VectorsOut { float floats[]; };

DeformBatch readBatch(uint index) {
    uint at = index * DEFORM_BATCH_ITEMS;
    uvec4 first = readDeformBatches(at);
    uvec4 second = readDeformBatches(at + 1u);
    uvec4 third = readDeformBatches(at + 2u);
    return DeformBatch(first.x, first.y, first.z, first.w,
                       second.x, second.y, second.z, second.w,
                       third.x, third.y, uint[2](0u, 0u));
}

// Adds to v what each morph target has for a vertex of the mesh, times the target's weight.
vec3 morph(DeformBatch batch, uint vertex, vec3 v) {
    for (uint m = 0u; m < batch.morphCount; m++) {
        uvec4 target = readRig(batch.morphs + m);
        vec3 displacement = vectorAt(target.x + vertex);
        float weight = uintBitsToFloat(target.y);
        v += displacement * weight;
    }
    return v;
}

// The transform of the joint at an index of Rig, to multiply a row vector by.
mat3x4 readJoint(uint at) {
    vec4 rowX = uintBitsToFloat(readRig(at));
    vec4 rowY = uintBitsToFloat(readRig(at + 1u));
    vec4 rowZ = uintBitsToFloat(readRig(at + 2u));
    return mat3x4(rowX, rowY, rowZ);
}

// Blends v as moved by each joint that influences a vertex of the mesh.
vec3 skin(DeformBatch batch, uint vertex, vec4 v) {
    vec3 blended = batch.each == 0u ? v.xyz : vec3(0);
    for (uint k = 0u; k < batch.each; k++) {
        uvec2 influence = readInfluences(batch.influences + vertex * batch.each + k);
        float weight = uintBitsToFloat(influence.y);
        // An influence without weight may name a joint that does not exist.
        uint jointOffset = weight == 0.0 ? 0u : 3u * influence.x;
        blended += weight * (v * readJoint(batch.joints + jointOffset));
    }
    return blended;
}

void writeVector(uint index, vec3 v) {
    uint at = 3u * index;
    floats[at] = v.x;
    floats[at + 1u] = v.y;
    floats[at + 2u] = v.z;
}

void main() {
    // A strip of threads shares a batch.
    uint strip = threadIndex() / STRIP;
    if (strip >= args.batches) {
        return;
    }
    DeformBatch batch = readBatch(strip);
    for (uint i = threadIndex() % STRIP; i < batch.count; i += STRIP) {
        uint vertex = batch.vertex + i;
        vec3 morphed = morph(batch, vertex, vectorAt(batch.source + i));
        vec3 skinned = skin(batch, vertex, vec4(morphed, batch.isPosition));
        writeVector(batch.target + i, skinned);
    }
}
