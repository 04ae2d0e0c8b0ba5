// A triangle whose vertices are on the lattice, the box of voxels around it, and the
// rules for ties.
//
// A triangle sets a voxel that passes three kinds of test: the box (here), the edges
// as seen along each axis (edge.glsl), and the plane (small.glsl or plane.glsl). These
// are the tests of Schwarz and Seidel, "Fast Parallel Surface and Solid Voxelization
// on GPUs", in exact integer arithmetic.
//
// Read docs/exact-tests.md first. It has pictures of the tests, and the bounds that
// keep the integers from overflowing.
#include "layout.glsl"
#include "lib/fragment.glsl"

layout(constant_id = ID_SAMPLING) const int SAMPLING = SAMPLE_CONSERVATIVE;
const bool THIN = SAMPLING == SAMPLE_THIN;
const bool CENTRES = SAMPLING == SAMPLE_CENTRES;

layout(push_constant) uniform Push { SurfaceArgs args; };

const int HALF_VOXEL = LATTICE / 2; // in lattice units
const int STAMP_SIZE = 4;           // in columns, and the side of a brick

// The voxel that holds a lattice point, and where in that voxel the point is.
ivec3 voxelOf(ivec3 point) { return point >> LATTICE_BITS; }
ivec3 withinVoxel(ivec3 point) { return point & (LATTICE - 1); }

// Rounds down to the first voxel of a brick, or the first column of a stamp.
int alignToBrick(int at) { return at & ~3; }
ivec2 alignToBrick(ivec2 at) { return at & ~3; }
ivec3 alignToBrick(ivec3 at) { return at & ~3; }

struct Triangle {
    ivec3 a, b, c; // in lattice units
};

ivec3 least(Triangle t) { return min(t.a, min(t.b, t.c)); }
ivec3 greatest(Triangle t) { return max(t.a, max(t.b, t.c)); }

// A triangle that lies in one of the grid's far faces would set the layer beyond it.
// This moves it back by one lattice unit, into the last layer.
Triangle keepInGrid(Triangle t, ivec3 dims) {
    ivec3 farFaces = dims * LATTICE;
    ivec3 differences = (t.a ^ farFaces) | (t.b ^ farFaces) | (t.c ^ farFaces);
    ivec3 inFarFace = ivec3(equal(differences, ivec3(0)));
    return Triangle(t.a - inFarFace, t.b - inFarFace, t.c - inFarFace);
}

// A triangle that snapping has collapsed to a line or a point has no normal, and still
// has to set voxels. This returns the normal of a plane that holds it. Its x is 0.
ivec3 standInNormal(Triangle t) {
    ivec3 along = t.a == t.b ? t.c - t.a : t.b - t.a;
    return along.yz == ivec2(0) ? ivec3(0, 0, 1) : ivec3(0, along.z, -along.y);
}

// The tie rule: a tie is decided as if the scene were moved by (e, e^2, e^3), for a
// tiny e > 0. That moves a plane or an edge along its normal v exactly if the first
// component of v that is not zero is positive.
bool leadsPositive(ivec2 v) {
    int leading = v.x != 0 ? v.x : v.y;
    return leading > 0;
}

bool leadsPositive(ivec3 v) {
    int leadingOfXY = v.x != 0 ? v.x : v.y;
    return leadsPositive(ivec2(leadingOfXY, v.z));
}

struct Box {
    ivec3 first, last; // voxels, both included
};

Box clip(Box box, Box window) { return Box(max(box.first, window.first), min(box.last, window.last)); }
bool isEmpty(Box box) { return any(greaterThan(box.first, box.last)); }

// The voxels that t's bounds touch. For CENTRES, it is the columns whose centres are
// within the bounds. For THIN it is a box around thinBox: where t starts between two
// layers, it includes the layer before.
Box touchedBox(Triangle t) {
    if (CENTRES) {
        const ivec3 toCentre = ivec3(HALF_VOXEL, HALF_VOXEL, 0);
        return Box(voxelOf(least(t) + toCentre), voxelOf(greatest(t) - toCentre));
    }
    return Box(voxelOf(least(t) - int(THIN)), voxelOf(greatest(t)));
}

// The tie rule of a thin surface. The lean is the direction, -1 or 1, in which t's ties
// fall on each dominant axis, and 0 on the other axes. It points behind t, unless the
// grid ends there. facing has the signs of t's normal.
ivec3 thinLean(Triangle t, ivec3 facing, bvec3 dominant, ivec3 dims) {
    ivec3 behind = -facing * ivec3(dominant);
    ivec3 beyondFarFace = greatest(t) - dims * LATTICE;
    ivec3 gapBehind = mix(beyondFarFace, least(t), lessThan(behind, ivec3(0)));
    ivec3 dominantGap = gapBehind | ivec3(not(dominant)); // never 0 on another axis
    bool gridEndsBehind = any(equal(dominantGap, ivec3(0)));
    return gridEndsBehind ? -behind : behind;
}

// The voxels that a thin triangle may set. A bound that lies between two layers goes
// to the layer that the lean points to. On an axis without a lean, a layer that the
// bounds only touch is left out, unless t is flat there and would get no layer at all.
Box thinBox(Triangle t, ivec3 lean) {
    ivec3 low = least(t);
    ivec3 high = greatest(t);
    ivec3 excludesEnd = ivec3(equal(lean, ivec3(0))) & ivec3(lessThan(low, high));
    ivec3 leansDown = ivec3(lessThan(lean, ivec3(0)));
    return Box(voxelOf(low - leansDown), voxelOf(high - (leansDown | excludesEnd)));
}
