#version 450
// The length of each ray that lies in set voxels, as a colour.
#include "stage.glsl"

layout(push_constant) uniform Push { DensityArgs args; };

void main() {
    if (!inPicture()) return;
    VoxkilnTree tree = voxkilnOpen(0u);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    Walk walk = walkAlong(tree, spanOf(ray, mesh.t), ray.direction);
    float inside = 0.0;
    int steps = HAS(SHOW_VOXELS) ? 2 * CAMERA_STEPS : 0;
    while (walk.going && steps > 0 && inside < 6.0 * args.depth) {
        steps--;
        Stretch s = advance(tree, walk, -1);
        inside += s.cube.full ? s.inside : 0.0;
    }
    vec3 colour = mesh.found ? mesh.albedo * plainLight(mesh.normal) * (1.0 - 0.6 * mesh.edge) : backdrop();
    colour = mix(colour, heat(1.0 - exp(-inside / args.depth)), mesh.found ? 1.0 - exp(-inside / args.depth) : min(inside, 1.0));
    vec4 line = ownOutlines(tree, ray, mesh.t);
    addSample(mix(colour, line.rgb, line.a), mesh.t);
}
