// A deferred triangle is left for a later shader. Its item in a list has the indices of its three
// vertices in xyz, and a packed region of it in w.
#include "lib/windows.glsl"

INPUT(0, Vertices, 4, ivec4)
WINDOWS(7) // one for each instance

struct Region {
    ivec2 at;  // in patches, from the stamp of the triangle's first voxel
    int level; // it is 4^level patches wide
};

const int WHOLE = 15; // the level of a triangle that is not yet split

// A packed region is x, y and the level, from the lowest bit up.
const int REGION_AT_BITS = 14;

uint packRegion(Region region) {
    return uint(region.at.x | (region.at.y << REGION_AT_BITS) | (region.level << (2 * REGION_AT_BITS)));
}

Region regionOf(uvec4 item) {
    ivec2 at = ivec2(item.w, item.w >> REGION_AT_BITS) & ((1 << REGION_AT_BITS) - 1);
    int level = int(item.w >> (2 * REGION_AT_BITS));
    return Region(at, level);
}

Triangle readTriangle(uvec3 indices, ivec3 dims) {
    ivec3 a = readVertices(indices.x).xyz;
    ivec3 b = readVertices(indices.y).xyz;
    ivec3 c = readVertices(indices.z).xyz;
    return keepInGrid(Triangle(a, b, c), dims);
}

// The window of the triangle whose vertices are at some indices.
Window windowOf(uvec3 indices) {
    Window window = Window(args.first, 0u, args.last, 0u);
    if (HAS(IN_WINDOWS)) {
        window = windowAt(uint(readVertices(indices.x).w));
    }
    if (CENTRES) {
        window.first.z = args.first.z; // the crossings below a window count too
    }
    return window;
}

Box boxOf(Window window) { return Box(window.first, window.last); }
