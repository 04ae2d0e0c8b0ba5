#version 450
// Finds where the columns of one patch cross its triangle, for the fills. lib/crossings.glsl says how
// that is kept.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "projected.glsl"
#include "squares.glsl"
#include "plane.glsl"
#include "lib/crossings.glsl"

INPUT_LIST(1, Patches)
OUTPUT_LIST(2, Fragments)                             // the sheets
layout(binding = 3) buffer Chains { uint chains[]; }; // the first sheet of each stamp

// No point of a triangle is this many layers from its anchor.
const float FARTHEST_LAYER = 131072.0;

// Bounds the error of a height in floats, for each layer that the plane rises across a stamp. A height
// takes about ten roundings of 2^-23 and one division, which may be 2.5 times as far off. This is twice that.
const float ERROR_A_LAYER = 4e-6;

// The columns of a stamp that pass through the triangle: column (i, j) is bit i + 4j.
// `at` is the stamp's first column, counted as the edges are.
uint columnsInside(Edge edges[3], ivec2 at) {
    Outline outline = outlineFrom(edges, at);
    uint inside = 0u;
    [[unroll]] for (int bit = 0; bit < 16; bit++) {
        ivec3 values = valuesAt(outline, bit % 4, bit / 4);
        bool noneNegative = (values.x | values.y | values.z) >= 0;
        inside |= noneNegative ? 1u << bit : 0u;
    }
    return inside;
}

// The columns of a stamp that are in a box, as the same bits. `stamp` is its first column.
uint columnsInBox(Box box, ivec2 stamp) {
    return maskOfRange(ivec3(box.first.xy - stamp, 0), ivec3(box.last.xy - stamp, 0)).x;
}

// The plane's depth in a column that passes through the triangle. On a
// steep plane the first guess may be far off, so floats guess again from its remainder.
Depth depthAt(Projected p, ivec2 column) {
    ivec3 anchor = anchorOf(p);
    ivec2 away = column - anchor.xy;
    float perScale = 1.0 / toFloat(p.scale);

    float height = toFloat(p.slopeX) * float(away.x) + toFloat(p.slopeY) * float(away.y) + toFloat(p.offset);
    int guess = roundToInt(clamp(height * perScale, -FARTHEST_LAYER, FARTHEST_LAYER));
    Int64 remainder = remainderAt(p, away, guess);

    int correction = roundToInt(floor(toFloat(remainder) * perScale));
    remainder = sub(remainder, mul(p.scale, correction));
    return carry(anchor.z + guess + correction, remainder, p.scale);
}

// Returns a sheet with the first of some columns of a stamp, which all cross the triangle, and with
// those of the others whose layers floats can tell from the first one's. That is nearly all of them.
Sheet makeSheet(Projected p, ivec2 stamp, uint columns) {
    int firstBit = findLSB(columns);
    ivec2 first = offsetOf(firstBit).xy;
    Depth depth = depthAt(p, stamp + first);

    // How far the plane rises from the first column to each x and each y of the stamp, in layers.
    float perScale = 1.0 / toFloat(p.scale);
    vec4 riseX = toFloat(p.slopeX) * perScale * vec4(ivec4(0, 1, 2, 3) - first.x);
    vec4 riseY = toFloat(p.slopeY) * perScale * vec4(ivec4(0, 1, 2, 3) - first.y);
    float fraction = toFloat(depth.remainder) * perScale;
    float doubt = ERROR_A_LAYER * (1.0 + abs(riseX.w - riseX.x) + abs(riseY.w - riseY.x));

    // The base is the layer of the plane's lowest corner, if the first column is within reach of that.
    float lowest = fraction + min(riseX.x, riseX.w) + min(riseY.x, riseY.w);
    float belowFirst = clamp(-floor(lowest), 0.0, float(SHEET_LAYERS - 1));
    int firstHeight = roundToInt(belowFirst);

    Sheet sheet = Sheet(0u, depth.layer - firstHeight, p.clockwise.z, 0u, uvec3(0));
    [[unroll]] for (int bit = 0; bit < 16; bit++) {
        float x = riseX[bit % 4];
        float y = riseY[bit / 4];
        float height = fraction + belowFirst + x + y;
        float layer = floor(height);
        bool isLevel = x == 0.0 && y == 0.0; // with the first column, so in its layer whatever the fraction
        bool isCertain = abs(height - layer - 0.5) < 0.5 - doubt && layer >= 0.0 && layer < float(SHEET_LAYERS);
        uint own = uint(isLevel ? firstHeight : roundToInt(layer));
        sheet.columns |= isLevel || isCertain ? 1u << bit : 0u;
        sheet.heightBits |= ((uvec3(own) >> uvec3(0, 1, 2)) & 1u) << bit;
    }
    sheet.columns &= columns;
    return sheet;
}

// Appends a sheet, and makes it the start of its stamp's chain.
void chain(Sheet sheet, Window window, ivec2 stamp) {
    uint place = reserveFragments(1u);
    if (roomInFragments(place)) {
        sheet.next = atomicExchange(chains[stampIndex(window, stamp)], indexInFragments(place));
        putFragments(place, packSheet(sheet));
    }
}

void main() {
    MY_ITEM(Patches, index);
    uvec4 item = readPatches(index);
    Window window = windowOf(item.xyz);
    Projected p = project(readTriangle(item.xyz, args.dims), boxOf(window), args.dims);
    if (isEmpty(p.box)) {
        return;
    }
    ivec2 corner = regionCorner(p, regionOf(item).at);
    Edge edges[3] = {
        edgeAt(p.t.a.xy, p.t.b.xy, p.clockwise.z, false, corner),
        edgeAt(p.t.b.xy, p.t.c.xy, p.clockwise.z, false, corner),
        edgeAt(p.t.c.xy, p.t.a.xy, p.clockwise.z, false, corner),
    };

    // One loop over stamps and their sheets, so that no thread waits for another's stamp.
    uint stamps = squaresTouched(p, corner, STAMP_SIZE); // those still to do
    ivec2 stamp = corner;                                // the first column of the one at hand
    uint inside = 0u;                                    // its columns that are still to do
    if (stamps != 0u) {
        do {
            if (inside == 0u) {
                stamp = corner + STAMP_SIZE * offsetOf(findLSB(stamps)).xy;
                stamps &= stamps - 1u; // clears the lowest bit
                inside = columnsInside(edges, stamp - corner) & columnsInBox(p.box, stamp);
            }
            if (inside != 0u) {
                Sheet sheet = makeSheet(p, stamp, inside);
                chain(sheet, window, stamp);
                inside &= ~sheet.columns;
            }
        } while ((inside | stamps) != 0u);
    }
}
