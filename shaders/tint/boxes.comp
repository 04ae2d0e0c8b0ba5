#version 450
// Tints the finished picture where a ray passes through a marked cell of the mask. The cells
// look like tinted glass, and a surface inside them is tinted more strongly.
#include "render/pixel.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { TintArgs args; };

INPUT(3, Mask, 1, uint)
layout(binding = 4) buffer Picture { uint picture[]; };

const vec3 TINT = vec3(1.0, 0.15, 0.85); // in sRGB
const float GLASS_OPACITY = 0.3;
const float SURFACE_OPACITY = 0.75;

// How far, in voxels, a ray goes on past the surface that it sees, to end inside the voxel.
const float INTO_SURFACE = 0.05;

ivec3 lastCell() { return ivec3(ceil((args.high - args.low) / args.cellSide)) - 1; }

ivec3 cellAt(vec3 point) { return clamp(ivec3(floor((point - args.low) / args.cellSide)), ivec3(0), lastCell()); }

bool isMarked(ivec3 cell) {
    ivec3 inMask = clamp(cell, ivec3(0), lastCell());
    uint index = uint(inMask.x + args.cellsAlongX * (inMask.y + args.cellsAlongY * inMask.z));
    uint bit = (readMask(index / 32u) >> (index % 32u)) & 1u;
    return bit != 0u && cell == inMask;
}

// The unit vector along the axis on which `values` is least.
vec3 axisOfLeast(vec3 values) {
    return values.x <= min(values.y, values.z) ? vec3(1, 0, 0) : values.y <= values.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
}

void main() {
    if (!inPicture()) {
        return;
    }
    uint index = indexOf(ownPixel());
    Ray ray = rayThrough(ownPixel());
    float toSurface = film[index].w + INTO_SURFACE;

    // The slab test, for the part of the mask that the cutting plane leaves.
    vec3 low = max(args.low, shot.low);
    vec3 high = min(args.high, shot.high);
    vec3 direction = mix(ray.direction, vec3(1e-20), equal(ray.direction, vec3(0)));
    vec3 toLow = (low - ray.origin) / direction;
    vec3 toHigh = (high - ray.origin) / direction;
    vec3 enters = min(toLow, toHigh);
    vec3 leaves = max(toLow, toHigh);
    float start = max(max(enters.x, 0.0), max(enters.y, enters.z));
    float exit = min(leaves.x, min(leaves.y, leaves.z));
    float end = all(lessThan(low, high)) ? min(exit, toSurface) : -1.0;

    // From cell to cell, up to the first that is marked (Amanatides and Woo).
    float t = start;
    ivec3 cell = cellAt(ray.origin + start * ray.direction);
    vec3 axis = axisOfLeast(-enters); // of the face through which the ray has entered the cell
    int steps = 3 * TINT_CELLS;
    while (t < end && steps > 0 && !isMarked(cell)) {
        steps--;
        vec3 farSides = args.low + args.cellSide * (vec3(cell) + step(0.0, direction));
        vec3 exits = (farSides - ray.origin) / direction;
        axis = axisOfLeast(exits);
        t = min(exits.x, min(exits.y, exits.z));
        cell += ivec3(axis * sign(direction));
    }
    bool meetsGlass = t < end && isMarked(cell);
    bool endsInMask = start < end && toSurface < exit;
    bool endsInGlass = endsInMask && isMarked(cellAt(ray.origin + end * ray.direction));

    // A ray that starts inside the glass passes no face of it.
    float glassLight = t > 0.0 ? plainLight(-axis * sign(direction)) : 1.0;

    // A surface keeps its own shading, so that its shape shows through the strong tint.
    vec3 colour = unpackUnorm4x8(picture[index]).rgb;
    float surfaceLight = 0.3 + 0.7 * max(colour.r, max(colour.g, colour.b));

    float light = endsInGlass ? surfaceLight : glassLight;
    float opacity = endsInGlass ? SURFACE_OPACITY : meetsGlass ? GLASS_OPACITY : 0.0;
    picture[index] = packUnorm4x8(vec4(mix(colour, TINT * light, opacity), 1));
}
