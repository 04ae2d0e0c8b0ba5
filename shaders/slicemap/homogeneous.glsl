// Points as throughLens gives them, which may be behind the eye.

vec3 seenFrom(vec2 origin, vec4 corner) { return vec3(corner.xy - origin * corner.z, corner.z); }

// Whether all points are beyond the same side of a rectangle around the origin.
bool areBeside(vec3 a, vec3 b, vec3 c, vec2 reach) {
    vec2 least = min(a.xy - reach * a.z, min(b.xy - reach * b.z, c.xy - reach * c.z));
    vec2 most = max(a.xy + reach * a.z, max(b.xy + reach * b.z, c.xy + reach * c.z));
    return max(least.x, least.y) > 0.0 || min(most.x, most.y) < 0.0 || max(a.z, max(b.z, c.z)) < 0.0;
}
