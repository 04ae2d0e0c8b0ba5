// Points in homogeneous pixel coordinates (x w, y w, w), as throughLens gives them. They
// may be behind the eye.

// A corner, with its pixel coordinates counted from `origin`.
vec3 seenFrom(vec2 origin, vec4 corner) { return vec3(corner.xy - origin * corner.z, corner.z); }

// Whether a, b and c are all beyond the same side of the rectangle from -reach to reach,
// or all behind the eye.
bool areBeside(vec3 a, vec3 b, vec3 c, vec2 reach) {
    vec2 overUpperSides = min(a.xy - reach * a.z, min(b.xy - reach * b.z, c.xy - reach * c.z));
    vec2 overLowerSides = max(a.xy + reach * a.z, max(b.xy + reach * b.z, c.xy + reach * c.z));
    return max(overUpperSides.x, overUpperSides.y) > 0.0 ||
           min(overLowerSides.x, overLowerSides.y) < 0.0 ||
           max(a.z, max(b.z, c.z)) < 0.0;
}
