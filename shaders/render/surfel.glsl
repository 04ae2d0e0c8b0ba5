// A surfel is what a pixel sees of the mesh. A fragment shader writes it to a target of
// four floats, and the views read it from there. It needs shot.glsl and colour.glsl.

struct Surfel {
    bool found;
    float t; // along the pixel's ray; NEVER if nothing is found
    vec3 albedo;
    vec3 normal;
    float edge; // how much of the pixel the edges of its triangle cover
};

// The byte that a normal's component of 0 becomes, as a share of 255.
const float NORMAL_ZERO = 127.0 / 255.0;

// Three bytes as a whole number, which a float holds exactly.
float packBytes(vec3 shares) { return float(packUnorm4x8(vec4(shares, 0))); }
vec3 unpackBytes(float whole) { return unpackUnorm4x8(uint(whole)).rgb; }

vec4 packSurfel(float t, vec3 srgbAlbedo, vec3 normal, float edge) {
    return vec4(t, packBytes(srgbAlbedo), packBytes((normal + 1.0) * NORMAL_ZERO), edge);
}

// The fields of a packed surfel. Its distance is 0 where nothing was drawn.
float distanceIn(vec4 surfel) { return surfel.x; }
vec3 normalIn(vec4 surfel) { return normalize(unpackBytes(surfel.z) - NORMAL_ZERO + 1e-6); }

Surfel unpackSurfel(vec4 surfel) {
    bool found = distanceIn(surfel) > 0.0;
    float t = found ? distanceIn(surfel) : NEVER;
    return Surfel(found, t, toLinear(unpackBytes(surfel.y)), normalIn(surfel), surfel.w);
}
