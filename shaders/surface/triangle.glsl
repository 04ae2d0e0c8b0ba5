// A snapped triangle, and the tests that say which voxels it sets: those of
// Schwarz and Seidel, "Fast Parallel Surface and Solid Voxelization on GPUs", in
// exact integer arithmetic. docs/methods.md gives the rules for ties.
#include "layout.glsl"
#include "lib/fragment.glsl"

layout(constant_id = ID_SAMPLING) const int SAMPLING = SAMPLE_CONSERVATIVE;
const bool THIN = SAMPLING == SAMPLE_THIN, CENTRES = SAMPLING == SAMPLE_CENTRES;
layout(push_constant) uniform Push { SurfaceArgs args; };

struct Triangle {
    ivec3 a, b, c;
};

ivec3 least(Triangle t) { return min(t.a, min(t.b, t.c)); }
ivec3 greatest(Triangle t) { return max(t.a, max(t.b, t.c)); }

// A triangle in one of the grid's far faces belongs to the last layer.
Triangle keepInGrid(Triangle t, ivec3 dims) {
    ivec3 far = dims * LATTICE;
    ivec3 back = ivec3(equal((t.a ^ far) | (t.b ^ far) | (t.c ^ far), ivec3(0)));
    return Triangle(t.a - back, t.b - back, t.c - back);
}

// A triangle that snapping has collapsed still has to set voxels. It gets the
// normal of a plane that holds it.
ivec3 standInNormal(Triangle t) {
    ivec3 along = t.a == t.b ? t.c - t.a : t.b - t.a;
    return along.yz == ivec2(0) ? ivec3(0, 0, 1) : ivec3(0, along.z, -along.y);
}

// The first component that is not zero decides a tie, as if the scene were moved
// by (e, e^2, e^3).
bool leadsPositive(ivec2 v) { return (v.x != 0 ? v.x : v.y) > 0; }
bool leadsPositive(ivec3 v) { return leadsPositive(ivec2(v.x != 0 ? v.x : v.y, v.z)); }

struct Box {
    ivec3 first, last; // voxels
};

// The voxels that a triangle's bounds touch. A thin triangle may set fewer, or,
// where it lies between two layers, the one before.
Box touchedBox(Triangle t) {
    const ivec3 toCentre = ivec3(LATTICE / 2, LATTICE / 2, 0);
    if (CENTRES) return Box((least(t) + toCentre) >> LATTICE_BITS, (greatest(t) - toCentre) >> LATTICE_BITS);
    return Box((least(t) - int(THIN)) >> LATTICE_BITS, greatest(t) >> LATTICE_BITS);
}

Box clip(Box box, Box window) { return Box(max(box.first, window.first), min(box.last, window.last)); }
bool isEmpty(Box box) { return any(greaterThan(box.first, box.last)); }

// The direction, on each dominant axis, in which a thin triangle's ties fall:
// behind it, unless the grid ends there. It is 0 on the other axes.
ivec3 thinLean(Triangle t, ivec3 facing, bvec3 dominant, ivec3 dims) {
    ivec3 behind = -facing * ivec3(dominant);
    ivec3 rear = mix(greatest(t) - dims * LATTICE, least(t), lessThan(behind, ivec3(0)));
    return any(equal(rear | ivec3(not(dominant)), ivec3(0))) ? -behind : behind;
}

Box thinBox(Triangle t, ivec3 lean) {
    ivec3 low = least(t), high = greatest(t);
    ivec3 open = ivec3(equal(lean, ivec3(0))) & ivec3(lessThan(low, high));
    ivec3 down = ivec3(lessThan(lean, ivec3(0)));
    return Box((low - down) >> LATTICE_BITS, (high - (down | open)) >> LATTICE_BITS);
}

// An edge of a projected triangle. The voxel (i, j), counted from some corner, is
// on its inner side if step.x * i + step.y * j + start >= 0.
struct Edge {
    ivec2 step;
    int start;
};

int valueAt(Edge e, ivec2 at) { return e.start + e.step.x * at.x + e.step.y * at.y; }

// What to add to an edge's function at a voxel's least corner, in lattice units,
// to get it at the innermost point of the voxel, or of the diamond inside it.
ivec2 innermost(ivec2 inward) {
    if (CENTRES) return ivec2(LATTICE / 2);
    if (!THIN) return ivec2(greaterThan(inward, ivec2(0))) * LATTICE;
    bool alongFirst = abs(inward.x) > abs(inward.y);
    return LATTICE / 2 + sign(inward) * ivec2(alongFirst, !alongFirst) * (LATTICE / 2);
}

// swapped says that the projection's second axis comes first in the grid.
int tieBias(ivec2 inward, bool swapped) { return -int(!THIN && leadsPositive(swapped ? inward.yx : inward)); }

ivec2 inwardOf(ivec2 from, ivec2 to, bool clockwise) {
    ivec2 left = ivec2(from.y - to.y, to.x - from.x);
    return clockwise ? -left : left;
}
