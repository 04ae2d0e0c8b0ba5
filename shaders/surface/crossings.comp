#version 450
// Finds where the columns of one patch cross its triangle, and chains the crossings of
// each column together, for the fills. A crossing is two words:
// - the index of the next crossing in its column, or 0;
// - twice the first layer above it, plus 1 if the column enters the mesh there.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "projected.glsl"
#include "squares.glsl"
#include "plane.glsl"

INPUT_LIST(1, Patches)
OUTPUT_LIST(2, Fragments)                                // the crossings
layout(binding = 3) buffer Columns { uint columns[]; }; // the start of each column's chain

// No point of a triangle is this many layers from its anchor.
const float FARTHEST_LAYER = 131072.0;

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

// The first layer above the plane, in a column that passes through the triangle. On a
// steep plane the first guess may be far off, so floats guess again from its remainder.
int layerAt(Projected p, ivec2 column) {
    ivec3 anchor = anchorOf(p);
    ivec2 away = column - anchor.xy;
    float perScale = 1.0 / toFloat(p.scale);

    float height = toFloat(p.slopeX) * float(away.x) + toFloat(p.slopeY) * float(away.y) + toFloat(p.offset);
    int guess = int(clamp(height * perScale, -FARTHEST_LAYER, FARTHEST_LAYER));
    Int64 remainder = remainderAt(p, away, guess);

    int correction = int(floor(toFloat(remainder) * perScale));
    remainder = sub(remainder, mul(p.scale, correction));
    return carry(anchor.z + guess + correction, remainder, p.scale).layer;
}

// Writes a column's crossing to a place in the list, and makes it the start of the
// column's chain.
void chainCrossing(Projected p, ivec2 column, Window window, uint place) {
    uint index = indexInFragments(place);
    uint next = atomicExchange(columns[columnIndex(window, column)], index);
    bool enters = p.clockwise.z; // the triangle faces down
    itemsFragments[index - LIST_HEADER_ITEMS].xy = uvec2(next, 2 * layerAt(p, column) + int(enters));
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

    // One loop over stamps and their columns, so that no thread waits for another's stamp.
    uint stamps = squaresTouched(p, corner, STAMP_SIZE); // those still to do
    ivec2 stamp = corner;                                // the first column of the one at hand
    uint inside = 0u;                                    // its columns that are still to do
    uint place = 0u;
    if (stamps != 0u) {
        do {
            if (inside == 0u) {
                stamp = corner + STAMP_SIZE * offsetOf(findLSB(stamps)).xy;
                stamps &= stamps - 1u; // clears the lowest bit
                inside = columnsInside(edges, stamp - corner) & columnsInBox(p.box, stamp);
                if (inside != 0u) {
                    place = reserveFragments(bitCount(inside));
                }
            }
            if (inside != 0u && roomInFragments(place)) {
                chainCrossing(p, stamp + offsetOf(findLSB(inside)).xy, window, place);
                place++;
            }
            inside &= inside - 1u;
        } while ((inside | stamps) != 0u);
    }
}
