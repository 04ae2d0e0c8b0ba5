// A triangle of any size, turned so that z is its dominant axis: the axis that its
// normal is closest to (Rauwendaal, "Hybrid Computational Voxelization Using the
// Graphics Pipeline", section 3.2). The other two axes keep their order. For CENTRES it
// is not turned, so its slopes may be steep.
#include "lib/int64.glsl"

struct Projected {
    Triangle t;      // on the turned axes
    Box box;         // the voxels that it may set, on the turned axes and within the window
    int axis;        // the axis of the grid that became z
    bvec3 clockwise; // its winding as seen along each turned axis, on the other two in order

    // The plane. At the least corner of column (i, j), it is in layer
    //
    //   floor((slopeX * i + slopeY * j + offset) / scale)
    //
    // where i, j and the layer are counted from the anchor, the voxel that holds t.a.
    // For THIN, that is at the column's centre. For CENTRES, it is the first layer whose
    // centre is above the plane there. Except for CENTRES, no slope exceeds the scale.
    Int64 slopeX;
    Int64 slopeY;
    Int64 offset;
    Int64 scale; // twice the projected area, in square lattice units
};

ivec3 anchorOf(Projected p) { return voxelOf(p.t.a); }

// From the grid's axes to those on which `axis` is z, and back.
ivec3 turn(ivec3 v, int axis) {
    return axis == 0 ? v.yzx
         : axis == 1 ? v.xzy
                     : v;
}

ivec3 turnBack(ivec3 v, int axis) {
    return axis == 0 ? v.zxy
         : axis == 1 ? v.xzy
                     : v;
}

struct Vector64 {
    Int64 x, y, z;
};

Int64 determinant(ivec2 u, ivec2 v) { return sub(product(u.x, v.y), product(u.y, v.x)); }

Vector64 normalOf(Triangle t) {
    ivec3 ab = t.b - t.a;
    ivec3 ac = t.c - t.a;
    Int64 x = determinant(ab.yz, ac.yz);
    Int64 y = determinant(ab.zx, ac.zx);
    Int64 z = determinant(ab.xy, ac.xy);
    // No column crosses a collapsed triangle, so CENTRES needs no stand-in.
    if (!CENTRES && isZero(x | y | z)) {
        ivec3 standIn = standInNormal(t);
        y = widen(standIn.y);
        z = widen(standIn.z);
    }
    return Vector64(x, y, z);
}

// The absolute values of v's components, whose signs are in `signs`.
Vector64 sizeOf(Vector64 v, ivec3 signs) {
    return Vector64(negateIf(signs.x < 0, v.x), negateIf(signs.y < 0, v.y), negateIf(signs.z < 0, v.z));
}

// Finds the axis on which a normal's size is greatest, and that size. Of equal axes it
// takes the first. For CENTRES it is always z.
void findDominant(Vector64 size, out int axis, out Int64 greatestSize) {
    axis = int(less(size.x, size.y));
    greatestSize = choose(axis == 1, size.y, size.x);
    if (CENTRES || less(greatestSize, size.z)) {
        axis = 2;
        greatestSize = size.z;
    }
}

// Projected.clockwise, from the signs of the turned normal.
bvec3 windingsOf(ivec3 turnedFacing, int axis) {
    // The view along y has the axes (x, z), a mirror image of (z, x). Turning y into z
    // exchanges two axes, which mirrors every view once more.
    ivec3 handedness = axis == 1 ? ivec3(-1, 1, -1) : ivec3(1, -1, 1);
    return lessThan(turnedFacing * handedness, ivec3(0));
}

// Projected.offset, for a plane with p's slopes through `point`, which is in lattice
// units from where the anchor is sampled. tiesFall says that a plane that is exactly
// between two layers is in the lower one.
Int64 planeOffset(Projected p, ivec3 point, bool tiesFall) {
    Int64 rise = add(mul(p.slopeX, point.x), mul(p.slopeY, point.y));
    Int64 height = sub(mul(p.scale, point.z), rise);
    Int64 biased = sub(height, widen(int(tiesFall)));
    // A step of one column adds a multiple of LATTICE, so rounding down changes no layer.
    return shiftRight(biased, LATTICE_BITS);
}

// Turns t and sets up its plane. The result's box is empty if t can set no voxel of the window.
Projected project(Triangle t, Box window, ivec3 dims) {
    Vector64 normal = normalOf(t);
    ivec3 facing = ivec3(signOf(normal.x), signOf(normal.y), signOf(normal.z));
    Vector64 size = sizeOf(normal, facing);

    Projected p;
    findDominant(size, p.axis, p.scale);
    ivec3 turnedFacing = turn(facing, p.axis);
    p.t = Triangle(turn(t.a, p.axis), turn(t.b, p.axis), turn(t.c, p.axis));
    p.clockwise = windingsOf(turnedFacing, p.axis);

    // On the turned axes, the plane rises by -normal.x / normal.z along x.
    p.slopeX = negateIf(turnedFacing.z > 0, choose(p.axis == 0, normal.y, normal.x));
    p.slopeY = negateIf(turnedFacing.z > 0, choose(p.axis == 2, normal.y, normal.z));

    // The sampling decides the box, where a column is sampled, and the ties.
    Box box = touchedBox(t);
    ivec3 vertex = withinVoxel(p.t.a);
    ivec3 upwardNormal = facing * turnedFacing.z; // its signs, on the grid's axes
    bool tiesFall = !leadsPositive(upwardNormal);
    if (THIN) {
        bvec3 dominant = bvec3(size.x == p.scale, size.y == p.scale, size.z == p.scale);
        ivec3 lean = thinLean(t, facing, dominant, dims);
        box = thinBox(t, lean);
        vertex.xy -= HALF_VOXEL;
        tiesFall = turn(lean, p.axis).z < 0;
    }
    if (CENTRES) {
        // Raised by half a voxel, the plane is in the first layer whose centre is above it.
        vertex += ivec3(-1, -1, 1) * HALF_VOXEL;
        if (facing.z == 0) {
            box.last = box.first - 1; // no column crosses a triangle that is parallel to it
        }
    }
    box = clip(box, window);
    p.box = Box(turn(box.first, p.axis), turn(box.last, p.axis));
    p.offset = planeOffset(p, vertex, tiesFall);
    return p;
}

// Edge.start is clamped to this, on either side. A step is at most 1.5 * 2^24, so a
// clamped value keeps its sign for 42 steps, and no value overflows in as many.
const int EDGE_LIMIT_BITS = 30;
const int EDGE_LIMIT = 1 << EDGE_LIMIT_BITS;

// The edge between two vertices of any triangle, counted from the voxel at `corner`.
// It is good for the voxels within 42 steps of that. `swapped` is as for tieBias.
Edge edgeAt(ivec2 from, ivec2 to, bool clockwise, bool swapped, ivec2 corner) {
    ivec2 inward = inwardOf(from, to, clockwise);
    ivec2 toTestPoint = corner * LATTICE + innermost(inward) - from;
    Int64 value = add(product(inward.x, toTestPoint.x), product(inward.y, toTestPoint.y));
    value = add(value, widen(tieBias(inward, swapped)));

    // The start is value / LATTICE. The high word tells whether that is beyond the limit.
    const int highLimit = 1 << (EDGE_LIMIT_BITS + LATTICE_BITS - 32);
    int high = int(value.y);
    int start = high >= highLimit ? EDGE_LIMIT
              : high < -highLimit ? -EDGE_LIMIT
                                  : int(shiftRight(value, LATTICE_BITS).x);
    return Edge(inward, start);
}
