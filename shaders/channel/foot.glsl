// The foot of a voxel on a triangle: the point that lies right under or over the voxel's centre. If
// that is beside the triangle, it is moved straight onto the edge that it is farthest beyond. It costs
// a fraction of a clip. It needs facet.glsl.

// What all feet on one triangle share.
struct Footing {
    mat2x3 gradients; // of the second and the third barycentric weight
    vec3 heights;     // of each vertex over the opposite edge
    mat3 toEdges;     // for each edge, how the weights change as a point moves away from it
    bool hasArea;
};

Footing footingOf(Facet facet) {
    float squaredSize = dot(facet.normal, facet.normal);
    vec3 scaledNormal = facet.normal / max(squaredSize, 1e-30);
    vec3 second = cross(facet.v, scaledNormal);
    vec3 third = cross(scaledNormal, facet.u);
    mat3 gradients = mat3(-second - third, second, third);
    mat3 products = transpose(gradients) * gradients;

    Footing footing;
    footing.gradients = mat2x3(second, third);
    footing.hasArea = squaredSize > 0.0;
    [[unroll]] for (int i = 0; i < 3; i++) {
        footing.heights[i] = inversesqrt(max(products[i][i], 1e-30));
        footing.toEdges[i] = products[i] * footing.heights[i];
    }
    return footing;
}

// The barycentric weights of the foot. `centre` comes from centreOf.
vec3 footOf(Footing footing, vec3 centre) {
    vec2 shares = centre * footing.gradients;
    vec3 weights = vec3(1.0 - shares.x - shares.y, shares);

    vec3 inEdges = weights * footing.heights;
    float least = min(inEdges.x, min(inEdges.y, inEdges.z));
    vec3 toEdge = mix(footing.toEdges[2], footing.toEdges[1], bvec3(least == inEdges.y));
    toEdge = mix(toEdge, footing.toEdges[0], bvec3(least == inEdges.x));
    weights = max(weights - min(least, 0.0) * toEdge, 0.0);

    // The point may still have been beyond the end of that edge.
    float total = weights.x + weights.y + weights.z;
    return mix(vec3(1.0 / 3.0), weights * (1.0 / total), bvec3(footing.hasArea && total > 0.0));
}
