// The geometry of a triangle in floats, as seen along its dominant axis. It needs
// lib/int64.glsl.

struct Facet {
    ivec3 origin;  // the first vertex, on the lattice
    vec3 u, v;     // the sides from it to the other two, in voxels
    vec3 normal;   // its length is twice the area
    int axis;      // the dominant one; the fields below are in the projection along it
    vec2 edges[3]; // the inward unit normal of the edge opposite to each vertex
    vec3 heights;  // of each vertex over that edge
    vec2 uphill;   // the unit direction in which the plane rises along the axis
    float slope;   // of that rise
};

// Rotates the components so that `axis` becomes z.
vec3 withAxisLast(vec3 v, int axis) { return axis == 0 ? v.yzx : axis == 1 ? v.zxy : v; }

vec2 leftOf(vec2 v) { return vec2(-v.y, v.x); }
vec2 safeNormalize(vec2 v) { return v == vec2(0) ? vec2(1, 0) : normalize(v); }

// The cross product, rounded only at the end. In floats, the products of a long sliver
// would cancel.
vec3 exactCross(ivec3 u, ivec3 v) {
    return vec3(toFloat(sub(product(u.y, v.z), product(u.z, v.y))),
                toFloat(sub(product(u.z, v.x), product(u.x, v.z))),
                toFloat(sub(product(u.x, v.y), product(u.y, v.x))));
}

// The vertices a, b and c are on the lattice.
Facet facetOf(ivec3 a, ivec3 b, ivec3 c) {
    Facet facet;
    facet.origin = a;
    facet.u = vec3(b - a) / LATTICE;
    facet.v = vec3(c - a) / LATTICE;
    facet.normal = exactCross(b - a, c - a) / (LATTICE * LATTICE);
    vec3 size = abs(facet.normal);
    facet.axis = size.x > max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;

    vec3 normal = withAxisLast(facet.normal, facet.axis);
    vec2 u = withAxisLast(facet.u, facet.axis).xy;
    vec2 v = withAxisLast(facet.v, facet.axis).xy;
    vec2 sides[3] = {v - u, -v, u};
    [[unroll]] for (int e = 0; e < 3; e++) {
        float winding = normal.z < 0.0 ? -1.0 : 1.0;
        facet.edges[e] = leftOf(safeNormalize(sides[e])) * winding;
        facet.heights[e] = abs(normal.z) / max(length(sides[e]), 1e-9);
    }

    vec2 gradient = normal.z == 0.0 ? vec2(0) : -normal.xy / normal.z;
    facet.uphill = safeNormalize(gradient);
    facet.slope = length(gradient);
    return facet;
}

// How far a projected point is inside each edge. The point is counted from the first
// vertex, which lies on edges 1 and 2. Over facet.heights, these are barycentric weights.
vec3 edgeDistances(Facet facet, vec2 point) {
    return vec3(dot(facet.edges[0], point) + facet.heights.x,
                dot(facet.edges[1], point),
                dot(facet.edges[2], point));
}

// A voxel's centre, counted from the first vertex.
vec3 centreOf(ivec3 voxel, Facet facet) { return vec3(voxel * LATTICE + LATTICE / 2 - facet.origin) / LATTICE; }

// The point with these barycentric weights, counted from the first vertex.
vec3 pointAt(Facet facet, vec3 weights) { return facet.u * weights.y + facet.v * weights.z; }
