// Conservative rasterization: a triangle is drawn larger by a margin on every side. The
// shader defines MARGIN, in pixels, before it includes this.

// dilate, for a triangle whose longest edge is ab.
vec2 dilateFrom(vec2 a, vec2 b, vec2 c, int corner) {
    // Work on axes on which a is at (0, 0), b at (base, 0), and the apex c above them.
    float base = distance(a, b);
    vec2 along = base > 0.0 ? (b - a) / base : vec2(1, 0);
    vec2 across = vec2(-along.y, along.x);
    vec2 apex = vec2(dot(c - a, along), dot(c - a, across));
    if (apex.y < 0.0) {
        across = -across;
    }

    // A sliver is first made as wide as two margins, or its corners would fly off without bound.
    base = max(base, 2.0 * MARGIN);
    apex = vec2(clamp(apex.x, 0.0, base), max(abs(apex.y), 2.0 * MARGIN));

    // Moving every edge out by the margin scales the triangle about its incentre.
    float leftSide = length(apex);
    float rightSide = distance(apex, vec2(base, 0));
    vec2 incentre = (leftSide * vec2(base, 0) + base * apex) / (base + leftSide + rightSide);
    float inradius = incentre.y;
    vec2 point = corner == 0 ? vec2(0)
               : corner == 1 ? vec2(base, 0)
                             : apex;
    point += (point - incentre) * (MARGIN / inradius);
    return a + point.x * along + point.y * across;
}

// Returns corner 0, 1 or 2 of a triangle that holds (a, b, c) and a margin around it.
vec2 dilate(vec2 a, vec2 b, vec2 c, int corner) {
    float ab = distance(a, b);
    float bc = distance(b, c);
    float ca = distance(c, a);
    bool abIsLongest = ab >= max(bc, ca);
    bool bcIsLongest = !abIsLongest && bc >= ca;
    vec2 first = abIsLongest ? a : (bcIsLongest ? b : c);
    vec2 second = abIsLongest ? b : (bcIsLongest ? c : a);
    vec2 third = abIsLongest ? c : (bcIsLongest ? a : b);
    return dilateFrom(first, second, third, corner);
}
