#version 450
// Morphs and skins the positions or the normals of instances, in their own space.
#include "lib/compute.glsl"
#include "layout.glsl"
#include "vectors.glsl"

layout(push_constant) uniform Push { PoseArgs args; };
INPUT(0, DeformBatches, 4, uvec4)
INPUT(1, Rig, 4, uvec4)
INPUT(3, Influences, 2, uvec2)
layout(binding = 4) writeonly buffer VectorsOut { float floats[]; };

DeformBatch readBatch(uint index) {
    uint at = index * DEFORM_BATCH_ITEMS;
    uvec4 a = readDeformBatches(at), b = readDeformBatches(at + 1u), c = readDeformBatches(at + 2u);
    return DeformBatch(a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y, uint[2](0u, 0u));
}

vec3 morph(DeformBatch batch, uint vertex, vec3 v) {
    for (uint m = 0u; m < batch.morphCount; m++) {
        uvec4 target = readRig(batch.morphs + m);
        v += vectorAt(target.x + vertex) * uintBitsToFloat(target.y);
    }
    return v;
}

vec3 skin(DeformBatch batch, uint vertex, vec4 v) {
    vec3 blended = batch.each == 0u ? v.xyz : vec3(0);
    for (uint k = 0u; k < batch.each; k++) {
        uvec2 influence = readInfluences(batch.influences + vertex * batch.each + k);
        float weight = uintBitsToFloat(influence.y);
        uint joint = batch.joints + (weight == 0.0 ? 0u : 3u * influence.x); // an unused joint may not exist
        blended += weight * (v * mat3x4(uintBitsToFloat(readRig(joint)), uintBitsToFloat(readRig(joint + 1u)), uintBitsToFloat(readRig(joint + 2u))));
    }
    return blended;
}

void main() {
    if (threadIndex() / STRIP >= args.batches) return;
    DeformBatch batch = readBatch(threadIndex() / STRIP);
    for (uint i = threadIndex() % STRIP; i < batch.count; i += STRIP) {
        uint vertex = batch.vertex + i, at = 3u * (batch.target + i);
        vec3 v = skin(batch, vertex, vec4(morph(batch, vertex, vectorAt(batch.source + i)), batch.isPosition));
        floats[at] = v.x;
        floats[at + 1u] = v.y;
        floats[at + 2u] = v.z;
    }
}
