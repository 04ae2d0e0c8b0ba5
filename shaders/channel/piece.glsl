// The piece of a triangle that lies in a voxel: its area, and a point of it. Seen
// along the dominant axis, it is bounded by nine lines: three edges, the voxel's
// four sides, and where the plane leaves through its top and bottom.

struct Facet {
    ivec3 origin; // the first vertex, on the lattice
    vec3 u, v;    // to the others, in voxels
    vec3 normal;  // twice as long as the area
    int axis;
    vec2 edges[3]; // inward, of unit length; each is opposite to the vertex of its index
    vec3 heights;  // of each vertex over its edge
    vec2 uphill;
    float slope;
};

vec3 turned(vec3 v, int axis) { return axis == 0 ? v.yzx : axis == 1 ? v.zxy : v; }
vec2 leftOf(vec2 v) { return vec2(-v.y, v.x); }
vec2 unit(vec2 v) { return v == vec2(0) ? vec2(1, 0) : normalize(v); }

Facet facetOf(ivec3 a, ivec3 b, ivec3 c) {
    Facet f;
    f.origin = a;
    f.u = vec3(b - a) / LATTICE;
    f.v = vec3(c - a) / LATTICE;
    // In floats, the products of a long sliver would cancel.
    ivec3 u = b - a, v = c - a;
    f.normal = vec3(toFloat(sub(product(u.y, v.z), product(u.z, v.y))), toFloat(sub(product(u.z, v.x), product(u.x, v.z))),
                    toFloat(sub(product(u.x, v.y), product(u.y, v.x)))) / (LATTICE * LATTICE);
    vec3 size = abs(f.normal);
    f.axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;

    vec3 n = turned(f.normal, f.axis);
    vec2 p = turned(f.u, f.axis).xy, q = turned(f.v, f.axis).xy, sides[3] = {q - p, -q, p};
    [[unroll]] for (int e = 0; e < 3; e++) {
        f.edges[e] = leftOf(unit(sides[e])) * (n.z < 0.0 ? -1.0 : 1.0);
        f.heights[e] = abs(n.z) / max(length(sides[e]), 1e-9);
    }
    vec2 gradient = n.z == 0.0 ? vec2(0) : -n.xy / n.z;
    f.uphill = unit(gradient);
    f.slope = length(gradient);
    return f;
}

struct Piece {
    float area;   // in voxel faces
    vec3 weights; // of the vertices, at its centroid: never outside the triangle
};

Piece pieceOf(Facet f, ivec3 voxel) {
    vec3 centre = turned(vec3(voxel * LATTICE + LATTICE / 2 - f.origin) / LATTICE, f.axis);
    // A level triangle between two layers is wholly in the one that it was given to.
    float above = f.slope == 0.0 ? 0.0 : f.slope * dot(f.uphill, centre.xy) - centre.z, perHeight = 1.0 / max(f.slope, 1e-6);

    // Inside is where dot(normals[i], x) + reach[i] >= 0, from the centre.
    vec2 normals[9] = {f.edges[0], f.edges[1], f.edges[2], f.uphill, -f.uphill, vec2(1, 0), vec2(-1, 0), vec2(0, 1), vec2(0, -1)};
    vec3 inEdges = vec3(dot(f.edges[0], centre.xy) + f.heights.x, dot(f.edges[1], centre.xy), dot(f.edges[2], centre.xy));
    float reach[9] = {inEdges.x, inEdges.y, inEdges.z, (0.5 + above) * perHeight, (0.5 - above) * perHeight, 0.5, 0.5, 0.5, 0.5};
    [[unroll]] for (int i = 0; i < 5; i++) reach[i] = clamp(reach[i], -1.0, 1.0);

    float from[9], to[9];
    [[unroll]] for (int i = 0; i < 9; i++) {
        from[i] = -1.0;
        to[i] = 1.0;
    }
    [[unroll]] for (int i = 5; i < 9; i++) {
        from[i] = -0.5;
        to[i] = 0.5;
    }
    [[unroll]] for (int i = 0; i < 5; i++) {
        [[unroll]] for (int j = 1; j < 9; j++) {
            if (j <= i || i == 3 && j == 4) continue;
            // Each of two lines ends where it crosses the other. Lines that coincide
            // share the length between them, since both take the same point.
            float sine = dot(leftOf(normals[i]), normals[j]), cosine = dot(normals[i], normals[j]);
            float rate = 1.0 / (abs(sine) < 1e-12 ? 1e-12 : sine);
            float onI = (reach[i] * cosine - reach[j]) * rate, onJ = onI * cosine + reach[i] * sine;
            from[i] = max(from[i], rate > 0.0 ? onI : -1.0);
            to[i] = min(to[i], rate > 0.0 ? 1.0 : onI);
            from[j] = max(from[j], rate > 0.0 ? -1.0 : onJ);
            to[j] = min(to[j], rate > 0.0 ? onJ : 1.0);
        }
    }

    // The piece is a fan of triangles from the centre.
    float area = 0.0;
    vec2 moment = vec2(0);
    [[unroll]] for (int i = 0; i < 9; i++) {
        float part = 0.5 * reach[i] * max(to[i] - from[i], 0.0);
        area += part;
        moment += part * (leftOf(normals[i]) * (0.5 * (from[i] + to[i])) - normals[i] * reach[i]);
    }
    vec2 middle = area > 1e-6 ? clamp(moment * (2.0 / 3.0) / area, -0.5, 0.5) : vec2(0);
    vec3 weights = max(inEdges + vec3(dot(f.edges[0], middle), dot(f.edges[1], middle), dot(f.edges[2], middle)), 0.0) / max(f.heights, 1e-9);
    float total = weights.x + weights.y + weights.z, whole = 0.5 * length(f.normal);
    return Piece(clamp(area * sqrt(1.0 + f.slope * f.slope), 0.0, min(whole, 1.5)), total > 0.0 && whole > 0.0 ? weights / total : vec3(1.0 / 3.0));
}
