// The edge tests. Seen along one axis, a triangle is three edges and a voxel is a
// square. The voxel passes if it reaches the inner side of every edge.

// An edge function. The voxel (i, j), counted from some first voxel, reaches the inner
// side of the edge if start + step.x * i + step.y * j >= 0.
struct Edge {
    ivec2 step; // the edge's inward normal
    int start;
};

int valueAt(Edge edge, ivec2 at) { return edge.start + edge.step.x * at.x + edge.step.y * at.y; }

// The same edge, counted from the voxel at `first`.
Edge countedFrom(Edge edge, ivec2 first) { return Edge(edge.step, valueAt(edge, first)); }

// A triangle's three edge functions, one in each component.
struct Outline {
    ivec3 stepI;
    ivec3 stepJ;
    ivec3 start;
};

Outline outlineOf(Edge ab, Edge bc, Edge ca) {
    ivec3 stepI = ivec3(ab.step.x, bc.step.x, ca.step.x);
    ivec3 stepJ = ivec3(ab.step.y, bc.step.y, ca.step.y);
    ivec3 start = ivec3(ab.start, bc.start, ca.start);
    return Outline(stepI, stepJ, start);
}

// The outline of three edges, counted from the voxel at `first`.
Outline outlineFrom(Edge edges[3], ivec2 first) {
    return outlineOf(countedFrom(edges[0], first), countedFrom(edges[1], first), countedFrom(edges[2], first));
}

ivec3 valuesAt(Outline outline, int i, int j) { return outline.start + outline.stepJ * j + outline.stepI * i; }

// All ones if any of the values is negative, and else 0. The OR of some integers has
// its sign bit set if one of them has, and the shift copies that bit to all the others.
uint onesIfAnyNegative(ivec3 values) { return uint((values.x | values.y | values.z) >> 31); }

// The normal of the edge between two vertices that points into the triangle.
ivec2 inwardOf(ivec2 from, ivec2 to, bool clockwise) {
    ivec2 left = ivec2(from.y - to.y, to.x - from.x);
    return clockwise ? -left : left;
}

// The point of a voxel at which an edge is tested, in lattice units from the voxel's
// least corner. It is the point farthest along the inward normal: of the whole square
// for a conservative surface, and of the diamond inside the square for a thin one.
ivec2 innermost(ivec2 inward) {
    if (CENTRES) {
        return ivec2(HALF_VOXEL);
    }
    if (!THIN) {
        return ivec2(greaterThan(inward, ivec2(0))) * LATTICE;
    }
    bool mostlyFirstAxis = abs(inward.x) > abs(inward.y);
    ivec2 towardsTip = sign(inward) * ivec2(mostlyFirstAxis, !mostlyFirstAxis);
    return HALF_VOXEL + towardsTip * HALF_VOXEL;
}

// What to add to an edge function for the tie rule: -1 if a point exactly on the edge
// is outside, and else 0. On a thin surface it is always inside. `swapped` says that
// the second axis of the view comes first in the grid.
int tieBias(ivec2 inward, bool swapped) {
    bool tieIsOutside = !THIN && leadsPositive(swapped ? inward.yx : inward);
    return -int(tieIsOutside);
}
