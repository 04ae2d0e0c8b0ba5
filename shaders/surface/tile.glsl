// The overlap test that the compute and the raster path share: the voxels that a
// triangle sets in one tile. Its plane crosses at most three bricks there, so each
// of the 16 columns is 12 bits.

struct Tile {
    ivec3 brick;     // the first, on the turned axes
    uvec2 masks[3];  // bit z + 4x + 16y, on the turned axes
};

// What the tiles within 8 columns of a point share.
struct Vicinity {
    ivec3 centre; // a multiple of 4, near the plane
    Edge front[3], sideX[3], sideY[3];
    Depth alongX[5];
    vec3 slopes; // and the offset, roughly, in layers
};

Vicinity vicinityOf(Projected p, ivec2 centre) {
    Vicinity v;
    v.slopes = vec3(toFloat(p.slopeX), toFloat(p.slopeY), toFloat(p.offset)) / toFloat(p.scale);
    ivec3 anchor = p.t.a >> LATTICE_BITS;
    v.centre = ivec3(centre, anchor.z + int(dot(v.slopes, vec3(centre - anchor.xy, 1))) & ~3);

    ivec3 corners[3] = {p.t.a, p.t.b, p.t.c};
    [[unroll]] for (int e = 0; e < 3; e++) {
        ivec3 from = corners[e], to = corners[(e + 1) % 3];
        v.front[e] = edgeAt(from.xy, to.xy, p.clockwise.z, false, v.centre.xy);
        v.sideX[e] = edgeAt(from.xz, to.xz, p.clockwise.y, p.axis < 1, v.centre.xz);
        v.sideY[e] = edgeAt(from.yz, to.yz, p.clockwise.x, p.axis < 2, v.centre.yz);
    }
    v.alongX[0] = Depth(0, Int64(0));
    [[unroll]] for (int i = 1; i < 5; i++) v.alongX[i] = carry(v.alongX[i - 1].layer, add(v.alongX[i - 1].rest, p.slopeX), p.scale);
    return v;
}

// The layer of the plane at 5x5 column corners, or at 4x4 centres.
void planeLayers(Projected p, Vicinity v, ivec2 corner, out int layers[5][5]) {
    ivec3 anchor = p.t.a >> LATTICE_BITS;
    ivec2 away = corner - anchor.xy;
    // Floats find the layer to within one; integers settle it.
    int guess = int(floor(dot(v.slopes, vec3(away, 1))));
    Int64 rest = sub(heightAt(p, away), mul(p.scale, guess));

    Depth row = carry(anchor.z + guess, rest, p.scale);
    [[unroll]] for (int j = 0; j < 5; j++) {
        Int64 room = sub(p.scale, row.rest);
        layers[j][0] = row.layer;
        [[unroll]] for (int i = 1; i < 5; i++) layers[j][i] = row.layer + v.alongX[i].layer + int(!less(v.alongX[i].rest, room));
        row = carry(row.layer, add(row.rest, p.slopeY), p.scale);
    }
}

// Narrows four slabs of 12 layers to those on the inner side of a side view's edge.
uvec4 insideEdge(Edge e, ivec2 at) {
    bool falls = e.step.y < 0;
    float perLayer = e.step.y == 0 ? -64.0 : -1.0 / float(e.step.y);
    ivec4 value = valueAt(e, at) + e.step.x * ivec4(0, 1, 2, 3);
    // Floats find the layer nearest to the edge; integers say which side it is on.
    ivec4 nearest = ivec4(clamp(vec4(value) * perLayer + 0.5, 0.0, 11.0));
    ivec4 outside = (value + e.step.y * nearest) >> 31;
    uint flip = falls ? ~0u : 0u;
    return uvec4(~0u) << nearest - (outside ^ int(flip)) ^ flip;
}

// The layers that the triangle reaches in four slabs, as seen from one side.
uvec4 sideView(Edge edges[3], ivec2 at, int slab, int first, int last) {
    ivec4 slabs = slab + ivec4(0, 1, 2, 3);
    uvec4 inBox = ~uvec4(((slabs - first) | (last - slabs)) >> 31);
    return inBox & insideEdge(edges[0], at) & insideEdge(edges[1], at) & insideEdge(edges[2], at);
}

// corner is the tile's least column, a multiple of 4.
Tile overlap(Projected p, Vicinity v, ivec2 corner) {
    int layers[5][5];
    planeLayers(p, v, corner, layers);
    const int end = THIN ? 3 : 4;
    int base = min(min(layers[0][0], layers[0][end]), min(layers[end][0], layers[end][end])) & ~3;

    ivec3 at = ivec3(corner, base) - v.centre;
    uvec4 byX = sideView(v.sideX, at.xz, corner.x, p.box.first.x, p.box.last.x);
    uvec4 byY = sideView(v.sideY, at.yz, corner.y, p.box.first.y, p.box.last.y);
    byY &= bitRange(min(p.box.first.z - base, 12), min(p.box.last.z - base, 11));

    Edge e = v.front[0], f = v.front[1], g = v.front[2];
    ivec3 stepI = ivec3(e.step.x, f.step.x, g.step.x), stepJ = ivec3(e.step.y, f.step.y, g.step.y);
    ivec3 front = ivec3(valueAt(e, at.xy), valueAt(f, at.xy), valueAt(g, at.xy));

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

void appendTile(Tile tile, int axis, uvec3 owner) {
    uint bricks = bricksOf(tile);
    if (bricks == 0u) return;
    uint place = reserveFragments(bitCount(bricks));
    do {
        putFragment(place++, fragmentOf(tile, findLSB(bricks), axis), owner);
        bricks &= bricks - 1u;
    } while (bricks != 0u);
}
