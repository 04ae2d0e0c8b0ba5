#version 450
// Casts a shadow ray from each voxel to the light args.thisLight, and notes in Shadows
// whether it arrives. The lights must come in order.
#include "pass.glsl"
#include "lights.glsl"
#include "shadow_ray.glsl"

INPUT(0, Values, 1, uint)
layout(binding = 2) buffer Shadows { uint shadows[]; };

uint wordAt(uint index) { return readValues(index); }
void setWord(uint index, uint word) {} // row.glsl needs it, but no row is written here
#include "row.glsl"

// A ray stops this many voxels before a light, so that the light's own voxel does not hide it.
const float LIGHT_CLEARANCE = 1.75;

void main() {
    Receiver receiver = ownReceiver();
    if (!receiver.exists) {
        return;
    }
    vec3 normal = vectorIn(receiver.row * args.rowWords, args.normal);
    Incident incident = incidentAt(receiver.voxel, args.thisLight);
    bool facesLight = dot(normal, incident.toLight) > 0.0 && incident.irradiance != vec3(0);

    // The voxels of a plane reach this far above the lowest of their centres.
    vec3 size = abs(normal);
    float bias = 1.5 * (size.x + size.y + size.z) + 0.01;
    vec3 lift = normal * bias; // from the centre to the start of the ray

    // Towards a light that has a position, the ray runs from t = 0 to t = 1.
    bool hasPosition = incident.distance < INFINITELY_FAR;
    vec3 direction = hasPosition ? incident.toLight * incident.distance - lift : incident.toLight;
    float end = hasPosition ? 1.0 - LIGHT_CLEARANCE / max(length(direction), 1e-6) : INFINITELY_FAR;

    // lavapipe runs the cast for every thread, so one that faces away gets an empty ray.
    end = facesLight ? end : -1.0;
    bool lit = facesLight && !isBlocked(openSurface(), rayFrom(receiver.voxel, 0.5 + lift, direction), end);

    uint word = shadowWord(receiver, args.thisLight);
    uint bit = shadowBit(args.thisLight);
    uint earlierLights = bit == 0u ? 0u : shadows[word];
    shadows[word] = earlierLights | (uint(lit) << bit);
}
