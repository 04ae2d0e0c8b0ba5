#version 450
// The length of each ray that lies in set voxels, as a colour.
#include "stage.glsl"
#include "thickness.glsl"

INPUT(8, Gauge, 2, uvec2) // what gauge.comp measured

void main() {
    if (!inPicture()) return;
    VoxkilnTree tree = voxkilnOpen(0u);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    float inside = HAS(SHOW_VOXELS) ? thicknessAlong(tree, ray, mesh.t) : 0.0;
    vec2 gauge = vec2(readGauge(0u));
    float usual = max(gauge.x / (GAUGE_UNITS * max(gauge.y, 1.0)), 1.0), density = 1.0 - exp(-inside / (1.7 * usual));

    vec3 colour = mesh.found ? mesh.albedo * plainLight(mesh.normal) * (1.0 - 0.6 * mesh.edge) : backdrop();
    colour = mix(colour, heat(density), mesh.found ? density : min(inside, 1.0));
    vec4 line = ownOutlines(tree, ray, mesh.t);
    addSample(mix(colour, line.rgb, line.a), mesh.t);
}
