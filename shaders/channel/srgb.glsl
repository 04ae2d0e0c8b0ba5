// The sRGB transfer function, in both directions.

vec3 toLinear(vec3 srgb) {
    vec3 curve = pow((srgb + 0.055) / 1.055, vec3(2.4));
    vec3 toe = srgb / 12.92;
    return mix(curve, toe, lessThanEqual(srgb, vec3(0.04045)));
}

vec3 toSRGB(vec3 linear) {
    vec3 curve = 1.055 * pow(max(linear, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    vec3 toe = 12.92 * linear;
    return mix(curve, toe, lessThanEqual(linear, vec3(0.0031308)));
}
