// Conservative rasterization. The shader defines MARGIN, in pixels.

// Returns one corner of a triangle that holds (a, b, c) and its margin. ab must be
// the longest edge. A sliver is first made as wide as the margins, or its corners
// would fly off without bound.
vec2 dilateFrom(vec2 a, vec2 b, vec2 c, int corner) {
    float base = distance(a, b);
    vec2 along = base > 0.0 ? (b - a) / base : vec2(1, 0), across = vec2(-along.y, along.x);
    vec2 apex = vec2(dot(c - a, along), dot(c - a, across));
    if (apex.y < 0.0) across = -across;
    base = max(base, 2.0 * MARGIN);
    apex = vec2(clamp(apex.x, 0.0, base), max(abs(apex.y), 2.0 * MARGIN));

    // Moving every edge out by the margin scales the triangle about its incentre.
    float left = length(apex), right = distance(apex, vec2(base, 0));
    vec2 incentre = (left * vec2(base, 0) + base * apex) / (base + left + right);
    vec2 point = corner == 0 ? vec2(0) : corner == 1 ? vec2(base, 0) : apex;
    point += (point - incentre) * (MARGIN / incentre.y);
    return a + point.x * along + point.y * across;
}

vec2 dilate(vec2 a, vec2 b, vec2 c, int corner) {
    float ab = distance(a, b), bc = distance(b, c), ca = distance(c, a);
    bool fromA = ab >= max(bc, ca), fromB = !fromA && bc >= ca;
    return dilateFrom(fromA ? a : fromB ? b : c, fromA ? b : fromB ? c : a, fromA ? c : fromB ? a : b, corner);
}
