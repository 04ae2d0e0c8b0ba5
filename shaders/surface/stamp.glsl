// The voxels that a projected triangle sets in one stamp of 4x4 columns. The compute
// path and the raster path both end here, so they agree to the bit. Everything is on the
// turned axes.
//
// The plane rises by at most one layer a column along x and along y, so by 8 across a
// stamp. That is within three bricks, so a column is a mask of 12 layers.
const int STAMP_BRICKS = 3;
const int STAMP_LAYERS = 4 * STAMP_BRICKS;

struct Stamp {
    ivec3 brick;               // the lowest of its bricks
    uvec2 masks[STAMP_BRICKS]; // voxel (x, y, z) of a brick is at bit z + 4x + 16y
};

// The setup that all stamps within 8 columns of a centre share. The edges are counted
// from that centre, so from here on they need only 32 bits.
struct Vicinity {
    ivec3 centre;    // the first voxel of a brick near the plane
    Edge edgesXY[3]; // as seen along z
    Edge edgesXZ[3]; // as seen along y
    Edge edgesYZ[3]; // as seen along x
    Depth riseX[5];  // how far the plane rises over 0 to 4 columns along x
    vec3 roughPlane; // slopeX, slopeY and offset, divided by the scale
};

// The plane's height in layers, to well within one. Both it and `column` are counted
// from the anchor.
float roughHeight(Vicinity v, ivec2 column) { return dot(v.roughPlane, vec3(column, 1)); }

// `centre` is the first column of a stamp.
Vicinity vicinityOf(Projected p, ivec2 centre) {
    Vicinity v;
    v.roughPlane = vec3(toFloat(p.slopeX), toFloat(p.slopeY), toFloat(p.offset)) / toFloat(p.scale);
    ivec3 anchor = anchorOf(p);
    int roughLayer = anchor.z + roundToInt(trunc(roughHeight(v, centre - anchor.xy)));
    v.centre = ivec3(centre, alignToBrick(roughLayer));

    // The tie rule goes by the grid's order of axes, in which z may come before x or y.
    bool zBeforeX = p.axis < 1;
    bool zBeforeY = p.axis < 2;
    ivec3 vertices[3] = {p.t.a, p.t.b, p.t.c};
    [[unroll]] for (int e = 0; e < 3; e++) {
        ivec3 from = vertices[e];
        ivec3 to = vertices[(e + 1) % 3];
        v.edgesXY[e] = edgeAt(from.xy, to.xy, p.clockwise.z, false, v.centre.xy);
        v.edgesXZ[e] = edgeAt(from.xz, to.xz, p.clockwise.y, zBeforeX, v.centre.xz);
        v.edgesYZ[e] = edgeAt(from.yz, to.yz, p.clockwise.x, zBeforeY, v.centre.yz);
    }

    v.riseX[0] = Depth(0, Int64(0));
    [[unroll]] for (int i = 1; i < 5; i++) {
        v.riseX[i] = stepped(v.riseX[i - 1], p.slopeX, p.scale);
    }
    return v;
}

// Sets layers[j][i] to the plane's layer at the column corner + (i, j). That covers the
// 5x5 corners of a stamp's columns. For THIN, the first 4x4 are at their centres.
void planeLayers(Projected p, Vicinity v, ivec2 corner, out int layers[5][5]) {
    // Floats find the first layer to within one, and integers settle it.
    ivec3 anchor = anchorOf(p);
    ivec2 column = corner - anchor.xy;
    int guess = roundToInt(floor(roughHeight(v, column)));
    Depth rowStart = carry(anchor.z + guess, remainderAt(p, column, guess), p.scale);

    [[unroll]] for (int j = 0; j < 5; j++) {
        Int64 toNextLayer = sub(p.scale, rowStart.remainder);
        layers[j][0] = rowStart.layer;
        [[unroll]] for (int i = 1; i < 5; i++) {
            bool carries = !less(v.riseX[i].remainder, toNextLayer);
            layers[j][i] = rowStart.layer + v.riseX[i].layer + int(carries);
        }
        rowStart = stepped(rowStart, p.slopeY, p.scale);
    }
}

// The first layer of the lowest brick that the plane reaches in a stamp. A plane is
// lowest at one of the stamp's corners.
int baseLayer(int layers[5][5]) {
    const int last = THIN ? 3 : 4;
    int lowestOfFirstRow = min(layers[0][0], layers[0][last]);
    int lowestOfLastRow = min(layers[last][0], layers[last][last]);
    return alignToBrick(min(lowestOfFirstRow, lowestOfLastRow));
}

// The plane test: the layers that the plane passes through in column (i, j), as bits
// from `base` up. A thin surface has only the layer at the column's centre.
uint layersOfPlane(int layers[5][5], int i, int j, int base) {
    int low = layers[j][i];
    int high = low;
    if (!THIN) {
        low = min(min(layers[j][i], layers[j][i + 1]), min(layers[j + 1][i], layers[j + 1][i + 1]));
        high = max(max(layers[j][i], layers[j][i + 1]), max(layers[j + 1][i], layers[j + 1][i + 1]));
    }
    return (2u << (high - base)) - (1u << (low - base)); // the bits from low to high
}

// The edge test in a view from the side, where a stamp is 4 slices of 12 layers, from
// the voxel `at` on. Returns for each slice the layers that reach the edge's inner side.
uvec4 layersInsideEdge(Edge edge, ivec2 at) {
    ivec4 atBase = valueAt(edge, at) + edge.step.x * ivec4(0, 1, 2, 3);

    // Floats find the layer nearest to the edge. An upright edge crosses no layer: a large
    // factor gives it the first layer if the slice is inside, and the last if it is outside.
    const float uprightFactor = -64.0;
    float layersPerValue = edge.step.y == 0 ? uprightFactor : -1.0 / float(edge.step.y);
    vec4 crossing = vec4(atBase) * layersPerValue;
    const float bias = 0.25; // keeps the layer within 0.75 of the edge, whether a device rounds to nearest or to zero
    ivec4 nearest = roundToInt(clamp(crossing + bias, 0.0, float(STAMP_LAYERS - 1)));

    // Integers say which side that layer is on. The shift gives -1 for true, and 0 for false.
    ivec4 nearestIsOutside = (atBase + edge.step.y * nearest) >> 31;
    uint insideIsBelow = edge.step.y < 0 ? ~0u : 0u;
    ivec4 nearestIsBelow = nearestIsOutside ^ int(insideIsBelow);

    ivec4 firstAbove = nearest - nearestIsBelow;
    uvec4 layersAbove = uvec4(~0u) << firstAbove;
    return layersAbove ^ insideIsBelow;
}

// The layers that the triangle reaches in each of a stamp's 4 slices, as seen from one
// side. The slices start at firstSlice, and the box has those from boxFirst to boxLast.
uvec4 sideView(Edge edges[3], ivec2 at, int firstSlice, int boxFirst, int boxLast) {
    ivec4 slices = firstSlice + ivec4(0, 1, 2, 3);
    uvec4 outsideBox = uvec4(((slices - boxFirst) | (boxLast - slices)) >> 31); // all ones, or 0
    uvec4 reached = ~outsideBox;
    reached &= layersInsideEdge(edges[0], at);
    reached &= layersInsideEdge(edges[1], at);
    reached &= layersInsideEdge(edges[2], at);
    return reached;
}

// Cuts the columns of a stamp into bricks. columns[i] has the 4 columns at x = i in 16
// bits each, with y = 0 and 1 in the first word.
Stamp stampOfColumns(uvec2 columns[4], ivec3 firstVoxel) {
    const uint lowestFourLayers = 0x000f000fu; // of both columns in a word
    Stamp stamp;
    stamp.brick = firstVoxel >> 2;
    [[unroll]] for (int k = 0; k < STAMP_BRICKS; k++) {
        stamp.masks[k] = uvec2(0);
        [[unroll]] for (int i = 0; i < 4; i++) {
            uvec2 inBrick = (columns[i] >> (4 * k)) & lowestFourLayers;
            stamp.masks[k] |= inBrick << (4 * i);
        }
    }
    return stamp;
}

// The voxels that p sets in the stamp whose first column is `corner`.
Stamp stampOverlap(Projected p, Vicinity v, ivec2 corner) {
    int layers[5][5];
    planeLayers(p, v, corner, layers);
    int base = baseLayer(layers);
    ivec3 firstVoxel = ivec3(corner, base);
    ivec3 fromCentre = firstVoxel - v.centre;

    // The two side views and the box give the layers that each x and each y may have.
    uvec4 layersAtX = sideView(v.edgesXZ, fromCentre.xz, corner.x, p.box.first.x, p.box.last.x);
    uvec4 layersAtY = sideView(v.edgesYZ, fromCentre.yz, corner.y, p.box.first.y, p.box.last.y);
    int firstInBox = min(p.box.first.z - base, STAMP_LAYERS);
    int lastInBox = min(p.box.last.z - base, STAMP_LAYERS - 1);
    layersAtY &= bitRange(firstInBox, lastInBox);

    // The view along z keeps or drops a whole column.
    Outline outline = outlineFrom(v.edgesXY, fromCentre.xy);
    uvec2 columns[4] = {uvec2(0), uvec2(0), uvec2(0), uvec2(0)};
    [[unroll]] for (int j = 0; j < 4; j++) {
        [[unroll]] for (int i = 0; i < 4; i++) {
            uint column = layersOfPlane(layers, i, j, base);
            uint missed = onesIfAnyNegative(valuesAt(outline, i, j));
            column &= layersAtX[i] & layersAtY[j] & ~missed;
            columns[i][j / 2] |= column << (16 * (j % 2));
        }
    }
    return stampOfColumns(columns, firstVoxel);
}
