#version 450
// Shows the length of each ray that lies in set voxels, as a colour.
#include "stage.glsl"
#include "thickness.glsl"

INPUT(8, Gauge, 2, uvec2) // what gauge.comp measured

// The mean thickness of the rays that meet any voxel, and at least one voxel.
float meanThickness() {
    vec2 gauge = vec2(readGauge(0u));
    float total = gauge.x;
    float rays = gauge.y;
    return max(total / (GAUGE_UNITS * max(rays, 1.0)), 1.0);
}

void main() {
    if (!inPicture()) {
        return;
    }
    VoxkilnTree tree = voxkilnOpen(SHOWN_TREE);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    float thickness = HAS(SHOW_VOXELS) ? thicknessAlong(tree, ray, mesh.t) : 0.0;
    float density = 1.0 - exp(-thickness / (1.7 * meanThickness()));

    vec3 behind = mesh.found ? mesh.albedo * plainLight(mesh.normal) * (1.0 - WIREFRAME_ON_MESH * mesh.edge)
                             : backdrop();
    float opacity = mesh.found ? density : min(thickness, 1.0);
    vec3 colour = mix(behind, heat(density), opacity);
    vec4 outline = ownOutlines(tree, ray, mesh.t);
    addSample(mix(colour, outline.rgb, outline.a), mesh.t);
}
