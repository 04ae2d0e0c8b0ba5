// The short path, for a triangle that fits a cube of 4x4x4 voxels anywhere in the
// grid. It tests all 64 voxels, so it needs no dominant axis. Its numbers are counted
// from the cube's corner, so they all fit 32 bits.
//
// A mask here is of that cube, which need not be a brick: voxel (x, y, z) is at bit
// x + 4y + 16z of two words.

bool isSmall(Box box) { return max3(box.last - box.first) < 4; }

// The edge between two vertices, which are in lattice units from the cube's corner.
Edge smallEdge(ivec2 from, ivec2 to, bool clockwise) {
    ivec2 inward = inwardOf(from, to, clockwise);
    ivec2 toTestPoint = innermost(inward) - from;
    int value = inward.x * toTestPoint.x + inward.y * toTestPoint.y + tieBias(inward, false);
    // A step of one voxel adds a multiple of LATTICE, so rounding down changes no sign.
    return Edge(inward, value >> LATTICE_BITS);
}

// The voxels of one word that lie in a line with its first voxel.
const uint LINE_ALONG_X = 0x0000000fu;
const uint LINE_ALONG_Y = 0x00001111u;
const uint LINE_ALONG_Z = 0x00010001u;

// The voxels that miss the triangle (a, b, c) as seen along `axis`. The vertices have
// the other two coordinates, in order.
uvec2 outsideEdges(ivec2 a, ivec2 b, ivec2 c, bool clockwise, const int axis) {
    Outline outline = outlineOf(smallEdge(a, b, clockwise), smallEdge(b, c, clockwise), smallEdge(c, a, clockwise));
    uvec2 outside = uvec2(0);
    ivec3 rowStart = outline.start;
    [[unroll]] for (int j = 0; j < 4; j++) {
        ivec3 values = rowStart;
        [[unroll]] for (int i = 0; i < 4; i++) {
            // A square that misses takes the line of four voxels behind it along.
            uint missed = onesIfAnyNegative(values);
            if (axis == 0) { // i is y, and j is z
                outside[j / 2] |= missed & (LINE_ALONG_X << (4 * i + 16 * (j % 2)));
            }
            if (axis == 1) { // i is x, and j is z
                outside[j / 2] |= missed & (LINE_ALONG_Y << (i + 16 * (j % 2)));
            }
            if (axis == 2) { // i is x, and j is y. The second word is the same as the first.
                outside.x |= missed & (LINE_ALONG_Z << (i + 4 * j));
            }
            values += outline.stepI;
        }
        rowStart += outline.stepJ;
    }
    return axis == 2 ? outside.xx : outside;
}

// The plane test: the voxels v for which 0 <= start + dot(normal, v) < thickness.
uvec2 insideSlab(ivec3 normal, int start, int thickness) {
    uvec2 inside = uvec2(0);
    [[unroll]] for (int bit = 0; bit < 64; bit++) {
        int x = bit & 3;
        int y = (bit >> 2) & 3;
        int z = bit >> 4;
        int value = start + normal.z * z + normal.y * y + normal.x * x;
        // A negative value is huge as a uint, so one comparison tests both sides.
        bool inSlab = uint(value) < uint(thickness);
        inside[bit / 32] |= inSlab ? 1u << (bit % 32) : 0u;
    }
    return inside;
}

// The start for insideSlab: (dot(normal, testPoint - vertex) + bias) / LATTICE, rounded
// down. Both points are in lattice units from the cube's corner.
int slabStart(ivec3 normal, ivec3 vertex, ivec3 testPoint, int bias) {
    ivec3 whole = -normal * voxelOf(vertex);
    ivec3 fraction = normal * (testPoint - withinVoxel(vertex));
    return whole.x + whole.y + whole.z + ((fraction.x + fraction.y + fraction.z + bias) >> LATTICE_BITS);
}

ivec3 smallNormal(Triangle t) {
    ivec3 ab = t.b - t.a;
    ivec3 ac = t.c - t.a;
    ivec3 normal = ab.yzx * ac.zxy - ab.zxy * ac.yzx; // the cross product
    if (normal == ivec3(0)) {
        normal = standInNormal(t);
    }
    return normal;
}

// The voxels of the window that t sets in the cube whose least voxel is `corner`. If t
// is not small, the integers wrap and the result means nothing.
uvec2 smallOverlap(Triangle t, ivec3 corner, Box window, ivec3 dims) {
    ivec3 normal = smallNormal(t);
    ivec3 size = abs(normal);

    // Conservative: the plane passes between the voxel's corner that is farthest along
    // the normal and the opposite corner.
    Box box = touchedBox(t);
    ivec3 testPoint = ivec3(greaterThan(normal, ivec3(0))) * LATTICE;
    int thickness = size.x + size.y + size.z;
    int bias = -int(leadsPositive(normal));
    if (THIN) {
        // The plane passes within half a voxel of the centre, along the dominant axis.
        thickness = max3(size);
        bvec3 dominant = equal(size, ivec3(thickness));
        ivec3 lean = thinLean(t, sign(normal), dominant, dims);
        bool leansForward = max3(lean * sign(normal)) > 0;
        box = thinBox(t, lean);
        testPoint = ivec3(HALF_VOXEL);
        bias = thickness * HALF_VOXEL - int(leansForward);
    }
    box = clip(box, window);
    uvec2 mask = maskOfRange(box.first - corner, box.last - corner);

    ivec3 a = t.a - corner * LATTICE;
    ivec3 b = t.b - corner * LATTICE;
    ivec3 c = t.c - corner * LATTICE;
    mask &= insideSlab(normal, slabStart(normal, a, testPoint, bias), thickness);
    mask &= ~outsideEdges(a.yz, b.yz, c.yz, normal.x < 0, 0);
    mask &= ~outsideEdges(a.xz, b.xz, c.xz, normal.y > 0, 1); // (x, z) is a mirror image of (z, x)
    mask &= ~outsideEdges(a.xy, b.xy, c.xy, normal.z < 0, 2);
    return mask;
}
