// The normals of an owner's vertices in the world, or its own where they have none.
#include "pose/vectors.glsl"

mat3 normalsOf(Owner o) {
    mat3 toWorld = mat3(floatsOf(o, 5u).xyz, floatsOf(o, 6u).xyz, floatsOf(o, 7u).xyz), normals;
    bool given = (o.shifts.z & HAS_NORMALS) != 0u;
    [[unroll]] for (int i = 0; i < 3; i++) {
        vec3 n = toWorld * vectorAt(given ? o.vertices[i] + o.shifts.y : 0u);
        n = given && dot(n, n) > 1e-30 ? n : o.facet.normal;
        normals[i] = n * inversesqrt(max(dot(n, n), 1e-30));
    }
    return normals;
}
