// The piece of a triangle that lies in a voxel: its area, and a point of it.
//
// Seen along the dominant axis, the piece is a convex polygon within nine lines:
//
//   0 to 2   the triangle's edges
//   3 and 4  where its plane leaves through the voxel's bottom and top
//   5 to 8   the voxel's sides
//
// Each line is clipped by the others, and what is left of it is a side of the polygon.
// So no list of vertices is needed, and every loop can be unrolled.
#include "facet.glsl"

const int LINES = 9;
const int BOTTOM_LINE = 3;
const int TOP_LINE = 4;
const int FIRST_SIDE_LINE = 5;

// No plane has more area in a voxel than the square root of 2.
const float LARGEST_PIECE = 1.5;

struct Piece {
    float area;   // in voxel faces
    vec3 weights; // barycentric, of its centroid: never outside the triangle
};

struct Polygon {
    float area;
    vec2 middle; // its centroid, from the voxel's centre
};

// The points x, counted from the voxel's centre, at which dot(normal, x) + reach is 0. It is
// positive on the line's inner side.
struct Line {
    vec2 normal;
    float reach;
    float from, to; // the part that is left of it, measured from its point nearest to the centre
};

// A line at a distance of 1 already misses the voxel.
Line lineOf(vec2 normal, float reach) { return Line(normal, clamp(reach, -1.0, 1.0), -1.0, 1.0); }

// The voxel's sides start out clipped by each other.
Line voxelSide(vec2 normal) { return Line(normal, 0.5, -0.5, 0.5); }

// Ends each of two lines where it crosses the other. Lines that coincide share the length
// between them, since both take the same point.
void clipEachOther(inout Line a, inout Line b) {
    float sine = dot(leftOf(a.normal), b.normal);
    float cosine = dot(a.normal, b.normal);
    float cosecant = 1.0 / (abs(sine) < 1e-12 ? 1e-12 : sine);
    float crossingOnA = (a.reach * cosine - b.reach) * cosecant;
    float crossingOnB = crossingOnA * cosine + a.reach * sine;
    bool aStartsThere = cosecant > 0.0;
    a.from = max(a.from, aStartsThere ? crossingOnA : -1.0);
    a.to = min(a.to, aStartsThere ? 1.0 : crossingOnA);
    b.from = max(b.from, aStartsThere ? -1.0 : crossingOnB);
    b.to = min(b.to, aStartsThere ? crossingOnB : 1.0);
}

// The polygon that is on the inner side of all lines.
Polygon polygonWithin(Line lines[LINES]) {
    // Take each pair once, except for the bottom and the top, which are parallel. These are not
    // one nested loop, because lavapipe 25 would not unroll that, and take four times as long.
    [[unroll]] for (int j = 1; j < LINES; j++) {
        clipEachOther(lines[0], lines[j]);
    }
    [[unroll]] for (int j = 2; j < LINES; j++) {
        clipEachOther(lines[1], lines[j]);
    }
    [[unroll]] for (int j = 3; j < LINES; j++) {
        clipEachOther(lines[2], lines[j]);
    }
    [[unroll]] for (int j = FIRST_SIDE_LINE; j < LINES; j++) {
        clipEachOther(lines[BOTTOM_LINE], lines[j]);
        clipEachOther(lines[TOP_LINE], lines[j]);
    }

    // The polygon is a fan of signed triangles, from the centre to each side.
    float area = 0.0;
    vec2 moment = vec2(0);
    [[unroll]] for (int i = 0; i < LINES; i++) {
        Line side = lines[i];
        float fanArea = 0.5 * side.reach * max(side.to - side.from, 0.0);
        vec2 sideMiddle = leftOf(side.normal) * (0.5 * (side.from + side.to)) - side.normal * side.reach;
        area += fanArea;
        moment += fanArea * sideMiddle;
    }
    // A triangle's centroid is two thirds of the way from a vertex to the opposite side's middle.
    vec2 middle = area > 1e-6 ? clamp(moment * (2.0 / 3.0) / area, -0.5, 0.5) : vec2(0);
    return Polygon(area, middle);
}

Piece pieceOf(Facet facet, ivec3 voxel) {
    vec3 centre = withAxisLast(centreOf(voxel, facet), facet.axis);

    // How far the plane passes above the centre. A level triangle between two layers is
    // wholly in the one that it was given to.
    float above = facet.slope == 0.0 ? 0.0 : facet.slope * dot(facet.uphill, centre.xy) - centre.z;
    float runPerRise = 1.0 / max(facet.slope, 1e-6);

    vec3 inEdges = edgeDistances(facet, centre.xy);
    Line lines[LINES] = {
        lineOf(facet.edges[0], inEdges.x),
        lineOf(facet.edges[1], inEdges.y),
        lineOf(facet.edges[2], inEdges.z),
        lineOf(facet.uphill, (0.5 + above) * runPerRise),
        lineOf(-facet.uphill, (0.5 - above) * runPerRise),
        voxelSide(vec2(1, 0)),
        voxelSide(vec2(-1, 0)),
        voxelSide(vec2(0, 1)),
        voxelSide(vec2(0, -1)),
    };
    Polygon polygon = polygonWithin(lines);

    vec3 toCentroid = vec3(dot(facet.edges[0], polygon.middle),
                           dot(facet.edges[1], polygon.middle),
                           dot(facet.edges[2], polygon.middle));
    vec3 weights = max(inEdges + toCentroid, 0.0) / max(facet.heights, 1e-9);
    float total = weights.x + weights.y + weights.z;

    float triangleArea = 0.5 * length(facet.normal);
    float unprojected = polygon.area * sqrt(1.0 + facet.slope * facet.slope);
    float area = clamp(unprojected, 0.0, min(triangleArea, LARGEST_PIECE));
    bool hasWeights = total > 0.0 && triangleArea > 0.0;
    return Piece(area, hasWeights ? weights / total : vec3(1.0 / 3.0));
}
