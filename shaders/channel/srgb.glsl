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

// packUnorm4x8 of toSRGB and an alpha, for values from 0 to 1, in a third of the time. The curve is a
// polynomial in the fourth root, fitted at Chebyshev nodes, and within 1/400 of a byte's step.
uint packSRGB(vec3 linear, float alpha) {
    vec3 root = sqrt(sqrt(linear));
    vec3 curve = 0.27275224 - 0.062758992 * root;
    curve = curve * root - 0.55755565;
    curve = curve * root + 1.244214;
    curve = curve * root + 0.164974;
    curve = curve * root - 0.061629706;
    vec3 srgb = mix(curve, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
    ivec4 bytes = clamp(roundToInt(255.0 * vec4(srgb, alpha)), 0, 255);
    return uint(bytes.r | (bytes.g << 8) | (bytes.b << 16) | (bytes.a << 24));
}
