// A triangle of any size, turned so that z is the axis that its normal is
// closest to (Rauwendaal, "Hybrid Computational Voxelization Using the Graphics
// Pipeline", section 3.2). The other two axes keep their order. For CENTRES it is
// not turned, so that its slopes may be steep.
#include "lib/int64.glsl"

struct Projected {
    Triangle t;
    Box box;           // clipped to the window
    int axis;          // of the grid, that became z
    bvec3 clockwise;   // as seen along each axis, on the other two in order

    // At the corner of column (i, j), counted from that of t.a, the plane is in
    // layer floor((slopeX * i + slopeY * j + offset) / scale), counted likewise.
    // For a thin surface, it is the column's centre. No slope exceeds the scale.
    Int64 slopeX, slopeY, offset, scale;
};

ivec3 turn(ivec3 v, int axis) { return axis == 0 ? v.yzx : axis == 1 ? v.xzy : v; }
ivec3 turnBack(ivec3 v, int axis) { return axis == 0 ? v.zxy : axis == 1 ? v.xzy : v; }

Int64 determinant(ivec2 u, ivec2 v) { return sub(product(u.x, v.y), product(u.y, v.x)); }

Projected project(Triangle t, Box window, ivec3 dims) {
    ivec3 u = t.b - t.a, v = t.c - t.a;
    Int64 x = determinant(u.yz, v.yz), y = determinant(u.zx, v.zx), z = determinant(u.xy, v.xy);
    if (!CENTRES && isZero(x | y | z)) {
        ivec3 normal = standInNormal(t);
        y = widen(normal.y);
        z = widen(normal.z);
    }
    ivec3 facing = ivec3(signOf(x), signOf(y), signOf(z));
    Int64 sizeX = negateIf(facing.x < 0, x), sizeY = negateIf(facing.y < 0, y), sizeZ = negateIf(facing.z < 0, z);

    Projected p;
    p.axis = int(less(sizeX, sizeY));
    p.scale = choose(p.axis == 1, sizeY, sizeX);
    if (CENTRES || less(p.scale, sizeZ)) {
        p.axis = 2;
        p.scale = sizeZ;
    }
    ivec3 turned = turn(facing, p.axis);
    p.t = Triangle(turn(t.a, p.axis), turn(t.b, p.axis), turn(t.c, p.axis));
    p.clockwise = lessThan(turned * (p.axis == 1 ? ivec3(-1, 1, -1) : ivec3(1, -1, 1)), ivec3(0));
    p.slopeX = negateIf(turned.z > 0, choose(p.axis == 0, y, x));
    p.slopeY = negateIf(turned.z > 0, choose(p.axis == 2, y, z));

    Box box = touchedBox(t);
    ivec3 within = p.t.a & LATTICE - 1;
    bool tiesFall = !leadsPositive(facing * turned.z);
    if (THIN) {
        ivec3 lean = thinLean(t, facing, bvec3(sizeX == p.scale, sizeY == p.scale, sizeZ == p.scale), dims);
        box = thinBox(t, lean);
        within.xy -= LATTICE / 2;
        tiesFall = turn(lean, p.axis).z < 0;
    }
    if (CENTRES) {
        within += ivec3(-1, -1, 1) * (LATTICE / 2);
        if (facing.z == 0) box.last = box.first - 1;
    }
    box = clip(box, window);
    p.box = Box(turn(box.first, p.axis), turn(box.last, p.axis));
    Int64 height = sub(mul(p.scale, within.z), add(mul(p.slopeX, within.x), mul(p.slopeY, within.y)));
    p.offset = shiftRight(sub(height, widen(int(tiesFall))), LATTICE_BITS);
    return p;
}

// A quotient and a remainder from 0 up to the plane's scale.
struct Depth {
    int layer;
    Int64 rest;
};

// Normalizes a rest that is at most one scale out of range.
Depth carry(int layer, Int64 rest, Int64 scale) {
    Int64 beyond = sub(rest, scale);
    bool under = isNegative(rest), over = !isNegative(beyond);
    return Depth(layer + int(over) - int(under), choose(over, beyond, choose(under, add(rest, scale), rest)));
}

// The plane's depth, times the scale, so many columns from that of t.a.
Int64 heightAt(Projected p, ivec2 away) { return add(add(mul(p.slopeX, away.x), mul(p.slopeY, away.y)), p.offset); }

// The edge's test, counted from the voxel at corner. Far from the edge, where the
// exact value would not fit, its sign is enough: for 42 steps of less than 2^24 * 1.5.
Edge edgeAt(ivec2 from, ivec2 to, bool clockwise, bool swapped, ivec2 corner) {
    ivec2 inward = inwardOf(from, to, clockwise);
    ivec2 reach = corner * LATTICE + innermost(inward) - from;
    Int64 value = add(product(inward.x, reach.x), product(inward.y, reach.y));
    value = add(value, widen(tieBias(inward, swapped)));
    const int far = 1 << LATTICE_BITS - 2; // in the high word, for a start of 2^30
    int high = int(value.y);
    return Edge(inward, high >= far ? 1 << 30 : high < -far ? -1 << 30 : int(shiftRight(value, LATTICE_BITS).x));
}

// Which of 4x4 squares, each `size` voxels wide from corner on, the triangle may
// touch: bit i + 4j. It errs on the side of more.
uint squaresTouched(Projected p, ivec2 corner, int size) {
    vec2 points[3] = {vec2(p.t.a.xy - corner * LATTICE), vec2(p.t.b.xy - corner * LATTICE), vec2(p.t.c.xy - corner * LATTICE)};
    ivec2 inward[3] = {inwardOf(p.t.a.xy, p.t.b.xy, p.clockwise.z), inwardOf(p.t.b.xy, p.t.c.xy, p.clockwise.z), inwardOf(p.t.c.xy, p.t.a.xy, p.clockwise.z)};
    const float slack = 32.0; // lattice units, well above the rounding of 2^25
    float side = float(size * LATTICE);
    vec3 stepI, stepJ, start;
    [[unroll]] for (int e = 0; e < 3; e++) {
        vec2 normal = vec2(inward[e]);
        stepI[e] = normal.x * side;
        stepJ[e] = normal.y * side;
        start[e] = max(stepI[e], 0.0) + max(stepJ[e], 0.0) + slack * (abs(normal.x) + abs(normal.y)) - dot(normal, points[e]);
    }
    uint touched = 0u;
    [[unroll]] for (int j = 0; j < 4; j++) {
        [[unroll]] for (int i = 0; i < 4; i++) {
            vec3 value = start + stepJ * float(j) + stepI * float(i);
            bool inBox = corner.x + i * size <= p.box.last.x && corner.y + j * size <= p.box.last.y;
            touched |= inBox && min(value.x, min(value.y, value.z)) >= 0.0 ? 1u << i + 4 * j : 0u;
        }
    }
    return touched;
}
