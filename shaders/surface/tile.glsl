// The overlap test that the compute and the raster path share: the voxels that a
// triangle sets in one tile. Its plane crosses at most three bricks there, so each
// of the 16 columns is 12 bits.

struct Tile {
    ivec3 brick;     // the first, on the turned axes
    uvec2 masks[3];  // bit z + 4x + 16y, on the turned axes
};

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

// The layer of the plane at 5x5 column corners, or at 4x4 centres.
void planeLayers(Projected p, ivec2 corner, out int layers[5][5]) {
    ivec3 anchor = p.t.a >> LATTICE_BITS;
    ivec2 away = corner - anchor.xy;
    // Floats find the layer to within one; integers settle it.
    int guess = int(floor((toFloat(p.slopeX) * float(away.x) + toFloat(p.slopeY) * float(away.y) + toFloat(p.offset)) / toFloat(p.scale)));
    Int64 rest = sub(add(add(mul(p.slopeX, away.x), mul(p.slopeY, away.y)), p.offset), mul(p.scale, guess));

    Depth alongX[5], alongY[5];
    alongX[0] = Depth(0, Int64(0));
    alongY[0] = carry(anchor.z + guess, rest, p.scale);
    [[unroll]] for (int i = 1; i < 5; i++) {
        alongX[i] = carry(alongX[i - 1].layer, add(alongX[i - 1].rest, p.slopeX), p.scale);
        alongY[i] = carry(alongY[i - 1].layer, add(alongY[i - 1].rest, p.slopeY), p.scale);
    }
    [[unroll]] for (int j = 0; j < 5; j++) {
        Int64 room = sub(p.scale, alongY[j].rest);
        [[unroll]] for (int i = 0; i < 5; i++) {
            layers[j][i] = alongY[j].layer + alongX[i].layer + int(!less(alongX[i].rest, room));
        }
    }
}

// Narrows four slabs of 12 layers to those on the inner side of a side view's edge.
uvec4 insideEdge(Edge e) {
    bool falls = e.step.y < 0;
    float perLayer = e.step.y == 0 ? -64.0 : -1.0 / float(e.step.y);
    ivec4 value = e.start + e.step.x * ivec4(0, 1, 2, 3);
    // Floats find the layer nearest to the edge; integers say which side it is on.
    ivec4 nearest = ivec4(clamp(vec4(value) * perLayer + 0.5, 0.0, 11.0));
    ivec4 outside = (value + e.step.y * nearest) >> 31;
    uint flip = falls ? ~0u : 0u;
    return uvec4(~0u) << nearest - (outside ^ int(flip)) ^ flip;
}

// The layers that the triangle reaches in four slabs, as seen from one side.
uvec4 sideView(ivec2 a, ivec2 b, ivec2 c, bool clockwise, bool swapped, ivec2 corner, int first, int last) {
    ivec4 slab = corner.x + ivec4(0, 1, 2, 3);
    uvec4 inBox = ~uvec4(((slab - first) | (last - slab)) >> 31);
    return inBox & insideEdge(edgeAt(a, b, clockwise, swapped, corner)) &
           insideEdge(edgeAt(b, c, clockwise, swapped, corner)) &
           insideEdge(edgeAt(c, a, clockwise, swapped, corner));
}

// corner is the tile's least column, a multiple of 4.
Tile overlap(Projected p, ivec2 corner) {
    int layers[5][5];
    planeLayers(p, corner, layers);
    const int end = THIN ? 3 : 4;
    int base = min(min(layers[0][0], layers[0][end]), min(layers[end][0], layers[end][end])) & ~3;

    Triangle t = p.t;
    uvec4 byX = sideView(t.a.xz, t.b.xz, t.c.xz, p.clockwise.y, p.axis < 1, ivec2(corner.x, base), p.box.first.x, p.box.last.x);
    uvec4 byY = sideView(t.a.yz, t.b.yz, t.c.yz, p.clockwise.x, p.axis < 2, ivec2(corner.y, base), p.box.first.y, p.box.last.y);
    byY &= bitRange(min(p.box.first.z - base, 12), min(p.box.last.z - base, 11));

    Edge e = edgeAt(t.a.xy, t.b.xy, p.clockwise.z, false, corner);
    Edge f = edgeAt(t.b.xy, t.c.xy, p.clockwise.z, false, corner);
    Edge g = edgeAt(t.c.xy, t.a.xy, p.clockwise.z, false, corner);
    ivec3 stepI = ivec3(e.step.x, f.step.x, g.step.x), stepJ = ivec3(e.step.y, f.step.y, g.step.y);
    ivec3 front = ivec3(e.start, f.start, g.start);

    // Two rows to a word: columns[i] holds rows 0 and 1 in x, and 2 and 3 in y.
    uvec2 columns[4] = {uvec2(0), uvec2(0), uvec2(0), uvec2(0)};
    [[unroll]] for (int j = 0; j < 4; j++) {
        [[unroll]] for (int i = 0; i < 4; i++) {
            int low = layers[j][i], high = low;
            if (!THIN) {
                low = min(min(layers[j][i], layers[j][i + 1]), min(layers[j + 1][i], layers[j + 1][i + 1]));
                high = max(max(layers[j][i], layers[j][i + 1]), max(layers[j + 1][i], layers[j + 1][i + 1]));
            }
            ivec3 value = front + stepJ * j + stepI * i;
            uint column = (2u << high - base) - (1u << low - base);
            column &= byX[i] & byY[j] & ~uint((value.x | value.y | value.z) >> 31);
            columns[i][j / 2] |= column << 16 * (j % 2);
        }
    }

    Tile tile;
    tile.brick = ivec3(corner, base) >> 2;
    [[unroll]] for (int k = 0; k < 3; k++) {
        tile.masks[k] = uvec2(0);
        [[unroll]] for (int i = 0; i < 4; i++) tile.masks[k] |= (columns[i] >> 4 * k & 0x000f000fu) << 4 * i;
    }
    return tile;
}

// Exchanges the bits in `low` with those `by` places higher.
uvec2 exchange(uvec2 mask, uint low, int by) {
    uvec2 differ = (mask ^ mask >> by) & low;
    return mask ^ differ ^ differ << by;
}

// Reorders a tile's mask from the turned axes to the grid's.
uvec2 turnMaskBack(uvec2 mask, int axis) {
    uint first = axis >= 1 ? ~0u : 0u, second = axis == 2 ? ~0u : 0u;
    mask = exchange(exchange(mask, 0x0a0a0a0au & first, 3), 0x00cc00ccu & first, 6); // bit strides 1 and 4
    mask = exchange(mask, 0x0000f0f0u & second, 12);                                 // strides 4 and 16
    uint differ = (mask.x >> 8 ^ mask.y) & 0x00ff00ffu & second;
    return mask ^ uvec2(differ << 8, differ);
}

// One bit for each of the tile's bricks that has voxels.
uint bricksOf(Tile tile) {
    return uint(tile.masks[0] != uvec2(0)) | uint(tile.masks[1] != uvec2(0)) << 1 | uint(tile.masks[2] != uvec2(0)) << 2;
}

uvec4 fragmentOf(Tile tile, int k, int axis) {
    uvec2 mask = k == 0 ? tile.masks[0] : k == 1 ? tile.masks[1] : tile.masks[2];
    return makeFragment(turnBack(tile.brick + ivec3(0, 0, k), axis), turnMaskBack(mask, axis));
}
