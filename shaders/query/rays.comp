#version 450
// Finds the first hit of each ray.
#include "pass.glsl"

layout(binding = 0) buffer Queries { RayQuery rays[]; };

const int MOST_STEPS = 60000; // within lavapipe's limit
const int VOXEL_LEVEL = -1;

void main() {
    if (threadIndex() >= args.count || rays[threadIndex()].state != OPEN) {
        return;
    }
    RayQuery ray = rays[threadIndex()];
    VoxkilnTree tree = voxkilnOpen(0u);
    VoxkilnHit hit = voxkilnCast(tree, ray.origin, ray.direction, ray.t, ray.end, VOXEL_LEVEL, MOST_STEPS);
    uint state = hit.found ? FOUND : hit.unfinished ? OPEN : MISSED;

    // A cast that resumes inside the voxel has no normal, but the cast before it had.
    ivec3 normal = hit.normal == ivec3(0) ? ray.normal : hit.normal;
    rays[threadIndex()] = RayQuery(ray.origin, hit.t, ray.direction, ray.end, hit.voxel, state, normal);
}
