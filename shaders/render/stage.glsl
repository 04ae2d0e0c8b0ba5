// The start of a view that can show voxels, the mesh and the tree's outlines together.
#include "pixel.glsl"
#include "voxels.glsl"
#include "walk.glsl"
#include "outline.glsl"
#include "surfel.glsl"

INPUT(6, Surfels, 4, uvec4) // what mesh.frag wrote

// How much the edges of triangles darken what they are drawn on.
const float WIREFRAME_ON_MESH = 0.6;
const float WIREFRAME_ON_VOXELS = 0.85;

vec4 packedSurfelAt(ivec2 pixel) { return uintBitsToFloat(readSurfels(indexOf(pixel))); }

Surfel ownSurfel() { return unpackSurfel(HAS(SHOW_MESH) ? packedSurfelAt(ownPixel()) : vec4(0)); }

// The first voxel before the mesh.
Hit firstVoxel(VoxkilnTree tree, Ray ray, Surfel mesh) {
    if (!HAS(SHOW_VOXELS)) {
        return Hit(false, NEVER, vec3(0), vec3(0), ivec3(0));
    }
    return trace(tree, ray, mesh.t, CAMERA_STEPS);
}

// How much the mesh's edges darken the pixel. Voxels wrap their triangles, so the edges
// of a triangle that is less than two voxels deep show through.
float wireframeOver(Hit hit, Surfel mesh, Ray ray) {
    if (!hit.found) {
        return WIREFRAME_ON_MESH * mesh.edge;
    }
    float depth = (mesh.t - hit.t) * abs(dot(mesh.normal, ray.direction));
    return depth < 2.0 ? WIREFRAME_ON_VOXELS * mesh.edge : 0.0;
}

// The colour and opacity of the tree's outlines before the distance t.
vec4 ownOutlines(VoxkilnTree tree, Ray ray, float t) {
    if (!HAS(SHOW_TREE)) {
        return vec4(0);
    }
    vec4 outline = outlinesOn(tree, ray, t);
    return HAS(SHOW_VOXELS | SHOW_MESH) ? outline : overNodeFaces(tree, ray, outline);
}
