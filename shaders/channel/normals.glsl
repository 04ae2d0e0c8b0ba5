// The shading normals of a source triangle.
#include "pose/vectors.glsl"

// The unit normals of the three vertices, in the world. A vertex that has no normal, or
// one of no length, gets the triangle's geometric normal.
mat3 normalsOf(SourceTriangle triangle) {
    const float tiny = 1e-30; // a squared length
    mat3 toWorld = normalMatrixOf(triangle.material);
    bool hasNormals = (triangle.header.flags & HAS_NORMALS) != 0u;
    mat3 normals;
    [[unroll]] for (int i = 0; i < 3; i++) {
        uint index = hasNormals ? triangle.vertices[i] + triangle.header.normalShift : 0u;
        vec3 normal = toWorld * vectorAt(index);
        bool usable = hasNormals && dot(normal, normal) > tiny;
        normal = usable ? normal : triangle.facet.normal;
        normals[i] = normal * inversesqrt(max(dot(normal, normal), tiny));
    }
    return normals;
}
