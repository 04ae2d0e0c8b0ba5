// The short path, for a triangle that fits a cube of 4x4x4 voxels anywhere in the
// grid. All its numbers fit 32 bits, and it needs no dominant axis.

bool isSmall(Box box) { return max3(box.last - box.first) < 4; }

Edge smallEdge(ivec2 from, ivec2 to, bool clockwise) {
    ivec2 inward = inwardOf(from, to, clockwise), reach = innermost(inward) - from;
    return Edge(inward, (inward.x * reach.x + inward.y * reach.y + tieBias(inward, false)) >> LATTICE_BITS);
}

// The voxels that miss the triangle as seen along one axis.
uvec2 outsideProjection(ivec2 a, ivec2 b, ivec2 c, bool clockwise, const int along) {
    Edge e = smallEdge(a, b, clockwise), f = smallEdge(b, c, clockwise), g = smallEdge(c, a, clockwise);
    ivec3 stepI = ivec3(e.step.x, f.step.x, g.step.x), stepJ = ivec3(e.step.y, f.step.y, g.step.y);
    ivec3 row = ivec3(e.start, f.start, g.start);
    uvec2 outside = uvec2(0);
    [[unroll]] for (int j = 0; j < 4; j++) {
        ivec3 value = row;
        [[unroll]] for (int i = 0; i < 4; i++) {
            uint missed = uint((value.x | value.y | value.z) >> 31);
            if (along == 0) outside[j / 2] |= missed & 0xfu << 4 * i + 16 * (j % 2);
            if (along == 1) outside[j / 2] |= missed & 0x1111u << i + 16 * (j % 2);
            if (along == 2) outside.x |= missed & 0x10001u << i + 4 * j;
            value += stepI;
        }
        row += stepJ;
    }
    return along == 2 ? outside.xx : outside;
}

// The voxels v for which 0 <= dot(normal, v) + start < thickness.
uvec2 insideSlab(ivec3 normal, int start, int thickness) {
    uvec2 inside = uvec2(0);
    [[unroll]] for (int bit = 0; bit < 64; bit++) {
        int value = start + normal.z * (bit >> 4) + normal.y * (bit >> 2 & 3) + normal.x * (bit & 3);
        inside[bit / 32] |= uint(value) < uint(thickness) ? 1u << bit % 32 : 0u;
    }
    return inside;
}

// The voxels that t sets in the cube whose least voxel is corner.
uvec2 smallOverlap(Triangle t, ivec3 corner, Box window, ivec3 dims) {
    ivec3 u = t.b - t.a, v = t.c - t.a;
    ivec3 normal = u.yzx * v.zxy - u.zxy * v.yzx;
    if (normal == ivec3(0)) normal = standInNormal(t);
    ivec3 size = abs(normal);

    Box box = touchedBox(t);
    ivec3 innermostPoint = ivec3(greaterThan(normal, ivec3(0))) * LATTICE;
    int thickness = size.x + size.y + size.z;
    int bias = -int(leadsPositive(normal));
    if (THIN) {
        thickness = max3(size);
        ivec3 lean = thinLean(t, sign(normal), equal(size, ivec3(thickness)), dims);
        box = thinBox(t, lean);
        innermostPoint = ivec3(LATTICE / 2);
        bias = thickness * (LATTICE / 2) - int(max3(lean * sign(normal)) > 0);
    }
    box = clip(box, window);
    uvec2 mask = maskOfRange(box.first - corner, box.last - corner);

    ivec3 a = t.a - corner * LATTICE, b = t.b - corner * LATTICE, c = t.c - corner * LATTICE;
    ivec3 whole = -normal * (a >> LATTICE_BITS), part = normal * (innermostPoint - (a & LATTICE - 1));
    mask &= insideSlab(normal, whole.x + whole.y + whole.z + ((part.x + part.y + part.z + bias) >> LATTICE_BITS), thickness);
    mask &= ~outsideProjection(a.yz, b.yz, c.yz, normal.x < 0, 0);
    mask &= ~outsideProjection(a.xz, b.xz, c.xz, normal.y > 0, 1);
    mask &= ~outsideProjection(a.xy, b.xy, c.xy, normal.z < 0, 2);
    return mask;
}
