#version 450
// Finds the first hit of each ray.
#include "pass.glsl"

layout(binding = 0) buffer Queries { RayQuery rays[]; };

void main() {
    if (threadIndex() >= args.count || rays[threadIndex()].state != OPEN) return;
    RayQuery ray = rays[threadIndex()];
    VoxkilnHit hit = voxkilnCast(voxkilnOpen(0u), ray.origin, ray.direction, ray.t, ray.end, -1, 60000);
    uint state = hit.found ? FOUND : hit.unfinished ? OPEN : MISSED;
    rays[threadIndex()] = RayQuery(ray.origin, hit.t, ray.direction, ray.end, hit.voxel, state, hit.normal == ivec3(0) ? ray.normal : hit.normal);
}
