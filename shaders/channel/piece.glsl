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

// The polygon in which dot(normals[i], x) + reach[i] >= 0 for every line i, where x is
// counted from the voxel's centre.
Polygon polygonWithin(vec2 normals[LINES], float reach[LINES]) {
    // The part of each line that is left, measured from its point nearest to the centre.
    // The voxel's sides start out clipped by each other.
    float from[LINES], to[LINES];
    [[unroll]] for (int i = 0; i < LINES; i++) {
        from[i] = -1.0;
        to[i] = 1.0;
    }
    [[unroll]] for (int i = FIRST_SIDE_LINE; i < LINES; i++) {
        from[i] = -0.5;
        to[i] = 0.5;
    }

    [[unroll]] for (int i = 0; i < FIRST_SIDE_LINE; i++) {
        [[unroll]] for (int j = 1; j < LINES; j++) {
            // Take each pair once. The bottom and the top are parallel.
            if (j <= i || (i == BOTTOM_LINE && j == TOP_LINE)) {
                continue;
            }
            // Each of two lines ends where it crosses the other. Lines that coincide
            // share the length between them, since both take the same point.
            float sine = dot(leftOf(normals[i]), normals[j]);
            float cosine = dot(normals[i], normals[j]);
            float cosecant = 1.0 / (abs(sine) < 1e-12 ? 1e-12 : sine);
            float crossingOnI = (reach[i] * cosine - reach[j]) * cosecant;
            float crossingOnJ = crossingOnI * cosine + reach[i] * sine;
            bool iStartsThere = cosecant > 0.0;
            from[i] = max(from[i], iStartsThere ? crossingOnI : -1.0);
            to[i] = min(to[i], iStartsThere ? 1.0 : crossingOnI);
            from[j] = max(from[j], iStartsThere ? -1.0 : crossingOnJ);
            to[j] = min(to[j], iStartsThere ? crossingOnJ : 1.0);
        }
    }

    // The polygon is a fan of signed triangles, from the centre to each side.
    float area = 0.0;
    vec2 moment = vec2(0);
    [[unroll]] for (int i = 0; i < LINES; i++) {
        float fanArea = 0.5 * reach[i] * max(to[i] - from[i], 0.0);
        vec2 sideMiddle = leftOf(normals[i]) * (0.5 * (from[i] + to[i])) - normals[i] * reach[i];
        area += fanArea;
        moment += fanArea * sideMiddle;
    }
    // A triangle's centroid is two thirds of the way from a vertex to the opposite side's middle.
    vec2 middle = area > 1e-6 ? clamp(moment * (2.0 / 3.0) / area, -0.5, 0.5) : vec2(0);
    return Polygon(area, middle);
}

Piece pieceOf(Facet facet, ivec3 voxel) {
    ivec3 latticeCentre = voxel * LATTICE + LATTICE / 2 - facet.origin;
    vec3 centre = withAxisLast(vec3(latticeCentre) / LATTICE, facet.axis);

    // How far the plane passes above the centre. A level triangle between two layers is
    // wholly in the one that it was given to.
    float above = facet.slope == 0.0 ? 0.0 : facet.slope * dot(facet.uphill, centre.xy) - centre.z;
    float runPerRise = 1.0 / max(facet.slope, 1e-6);

    vec2 normals[LINES] = {
        facet.edges[0], facet.edges[1], facet.edges[2],
        facet.uphill, -facet.uphill,
        vec2(1, 0), vec2(-1, 0), vec2(0, 1), vec2(0, -1),
    };
    vec3 inEdges = edgeDistances(facet, centre.xy);
    float reach[LINES] = {
        inEdges.x, inEdges.y, inEdges.z,
        (0.5 + above) * runPerRise, (0.5 - above) * runPerRise,
        0.5, 0.5, 0.5, 0.5,
    };
    // A line at a distance of 1 already misses the voxel.
    [[unroll]] for (int i = 0; i < FIRST_SIDE_LINE; i++) {
        reach[i] = clamp(reach[i], -1.0, 1.0);
    }
    Polygon polygon = polygonWithin(normals, reach);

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
