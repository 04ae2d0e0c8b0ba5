#version 450
// Casts a ray from each voxel to one light.
#include "pass.glsl"
#include "lamp.glsl"

INPUT(0, Values, 1, uint)
layout(binding = 2) buffer Shadows { uint shadows[]; };

uint wordAt(uint index) { return readValues(index); }
void setWord(uint index, uint word) {}
#include "row.glsl"

void main() {
    if (!hasRow()) return;
    vec3 centre = ownCentre(), normal = vectorIn(ownRow() * args.rowWords, args.normal), size = abs(normal);
    Beam beam = beamOf(args.thisLight, centre);
    bool faces = dot(normal, beam.toLight) > 0.0 && beam.light != vec3(0);

    // The voxels of a plane reach this far above the lowest of their centres.
    vec3 start = centre + normal * (1.5 * (size.x + size.y + size.z) + 0.01);
    vec3 way = beam.distance < 1e30 ? centre + beam.toLight * beam.distance - start : beam.toLight;
    // A lamp's own voxel does not hide it.
    float end = beam.distance < 1e30 ? 1.0 - 1.75 / max(length(way), 1e-6) : 1e30;
    bool lit = faces && !voxkilnCast(openSurface(), start, way, 0.0, faces ? end : -1.0, -1, 65000).found;

    uint word = shadowWord(args.thisLight), bit = args.thisLight % 32u;
    shadows[word] = (bit == 0u ? 0u : shadows[word]) | uint(lit) << bit;
}
