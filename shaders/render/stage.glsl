// The start of a view that can show voxels, the mesh and outlines together.
#include "pixel.glsl"
#include "voxels.glsl"
#include "walk.glsl"
#include "outline.glsl"

INPUT(6, Surfels, 4, uvec4) // what mesh.frag wrote

// What a ray sees of the mesh.
struct Surfel {
    bool found;
    float t;
    vec3 albedo, normal;
    float edge; // how much of the pixel the edges of its triangle cover
};

vec3 unpackBytes(float whole) { return unpackUnorm4x8(uint(whole)).rgb; }

Surfel ownSurfel() {
    vec4 words = HAS(SHOW_MESH) ? uintBitsToFloat(readSurfels(indexOf(ownPixel()))) : vec4(0);
    bool found = words.x > 0.0;
    return Surfel(found, found ? words.x : NEVER, toLinear(unpackBytes(words.y)), normalize(unpackBytes(words.z) - 127.0 / 255.0 + 1e-6), words.w);
}

// The first voxel before the mesh.
Hit firstVoxel(VoxkilnTree tree, Ray ray, Surfel mesh) {
    if (!HAS(SHOW_VOXELS)) return Hit(false, NEVER, vec3(0), vec3(0), ivec3(0));
    return trace(tree, ray, mesh.t, CAMERA_STEPS);
}

// Voxels wrap their triangles, so the edges of those just inside show through.
float edgesOver(Hit hit, Surfel mesh, Ray ray) {
    if (!hit.found) return 0.6 * mesh.edge;
    return (mesh.t - hit.t) * abs(dot(mesh.normal, ray.direction)) < 2.0 ? 0.85 * mesh.edge : 0.0;
}

vec4 ownOutlines(VoxkilnTree tree, Ray ray, float t) {
    if (!HAS(SHOW_TREE)) return vec4(0);
    vec4 line = outlinesOn(tree, ray, t);
    return HAS(SHOW_VOXELS | SHOW_MESH) ? line : overNodes(tree, ray, line);
}
