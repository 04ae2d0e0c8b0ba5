// The coarse test, which splits a region into 4x4 smaller ones, or a patch into its
// stamps. It is in floats and only picks the squares that the exact tests then visit, so
// it may keep a square too many but never one too few.

// How far every edge is moved outward, in lattice units. It is well above what floats
// lose on coordinates of up to 2^25.
const float EDGE_SLACK = 32.0;

// The first column of a region of p, which is `at` patches from the stamp of p's first voxel.
ivec2 regionCorner(Projected p, ivec2 at) { return alignToBrick(p.box.first.xy) + at * PATCH_SIZE; }

// The square (i, j) of a bit that squaresTouched set.
ivec2 squareOf(int bit) { return ivec2(bit & 3, bit >> 2); }

// Which of 4x4 squares the triangle may touch: square (i, j) is bit i + 4j. The squares
// start at the column `corner`, and each is `size` columns wide.
uint squaresTouched(Projected p, ivec2 corner, int size) {
    vec2 vertices[3] = {
        vec2(p.t.a.xy - corner * LATTICE),
        vec2(p.t.b.xy - corner * LATTICE),
        vec2(p.t.c.xy - corner * LATTICE),
    };
    ivec2 inward[3] = {
        inwardOf(p.t.a.xy, p.t.b.xy, p.clockwise.z),
        inwardOf(p.t.b.xy, p.t.c.xy, p.clockwise.z),
        inwardOf(p.t.c.xy, p.t.a.xy, p.clockwise.z),
    };

    // The three edge functions, at the innermost corner of each square.
    float side = float(size * LATTICE);
    vec3 stepI, stepJ;
    vec3 start;
    [[unroll]] for (int e = 0; e < 3; e++) {
        vec2 normal = vec2(inward[e]);
        stepI[e] = normal.x * side;
        stepJ[e] = normal.y * side;
        float toInnermost = max(stepI[e], 0.0) + max(stepJ[e], 0.0);
        float slack = EDGE_SLACK * (abs(normal.x) + abs(normal.y));
        start[e] = toInnermost + slack - dot(normal, vertices[e]);
    }

    uint touched = 0u;
    [[unroll]] for (int j = 0; j < 4; j++) {
        [[unroll]] for (int i = 0; i < 4; i++) {
            vec3 values = start + stepJ * float(j) + stepI * float(i);
            bool inBox = corner.x + i * size <= p.box.last.x && corner.y + j * size <= p.box.last.y;
            bool touches = inBox && min(values.x, min(values.y, values.z)) >= 0.0;
            touched |= touches ? 1u << (i + 4 * j) : 0u;
        }
    }
    return touched;
}
