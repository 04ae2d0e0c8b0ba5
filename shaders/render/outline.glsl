// The edges of the tree's nodes, as lines of a steady width in pixels.

const int OUTLINE_STEPS = 16000;

// How far a ray passes from the nearest of a box's four edges along z, in pixels.
float missAlongZ(vec3 origin, vec3 direction, vec3 low, vec3 high, float end) {
    float flatness = max(dot(direction.xy, direction.xy), 1e-12), nearest = NEVER;
    [[unroll]] for (int i = 0; i < 4; i++) {
        vec2 corner = mix(low.xy, high.xy, bvec2(i & 1, i & 2)) - origin.xy;
        float t = dot(corner, direction.xy) / flatness, z = origin.z + t * direction.z, pixel = footprintAt(t);
        float miss = abs(corner.x * direction.y - corner.y * direction.x) * inversesqrt(flatness) / pixel;
        bool onEdge = all(lessThan(vec4(0, t, low.z - pixel, z), vec4(t, end + 2.0 * pixel, z, high.z + pixel)));
        nearest = min(nearest, mix(NEVER, miss, onEdge));
    }
    return nearest;
}

// How much of the pixel a box's edges cover, for lines so many pixels wide.
float edgesOf(Ray ray, vec3 low, vec3 high, float end, float width) {
    vec3 o = ray.origin, d = ray.direction;
    float miss = min(missAlongZ(o, d, low, high, end), min(missAlongZ(o.yzx, d.yzx, low.yzx, high.yzx, end), missAlongZ(o.zxy, d.zxy, low.zxy, high.zxy, end)));
    return clamp(0.5 * width + 0.5 - miss, 0.0, 1.0);
}

vec3 colourOfLevel(int level) {
    int above = level - shot.outlineLevel;
    return above == 0 ? vec3(0.12, 0.72, 0.95) : above == 1 ? vec3(1.0, 0.55, 0.1) : above == 2 ? vec3(0.95, 0.2, 0.4) : vec3(0.8);
}

// The lines before a distance, and their opacity. They fade with the number of nodes
// in front of them, and as nodes get small, or a deep tree would be a thicket.
vec4 outlinesOn(VoxkilnTree tree, Ray ray, float end) {
    float width = max(float(shot.size.y) / 800.0, 1.0), veil = 1.0;
    vec4 line = vec4(vec3(0.8), 0.45 * edgesOf(ray, shot.low, shot.high, end, width));
    Walk walk = walkAlong(tree, spanOf(ray, end), ray.direction);
    int steps = shot.outlineLevel < tree.depth ? OUTLINE_STEPS : 0;
    while (walk.going && steps > 0 && veil > 0.04) {
        steps--;
        Stretch s = advance(tree, walk, shot.outlineLevel);
        bool exists = s.cube.stored || s.cube.full, isLeaf = s.cube.full || s.cube.level <= shot.outlineLevel;
        float cover = edgesOf(ray, max(vec3(s.low), shot.low), min(vec3(s.high + 1), shot.high), end, isLeaf ? width : 1.2 * width);
        float pixels = float(s.high.x + 1 - s.low.x) / abs(footprintAt(distanceTo(0.5 * vec3(s.low + s.high))));
        cover *= exists ? veil * clamp(pixels / (width * (isLeaf ? 40.0 : 170.0)), 0.1, 0.9) : 0.0;
        line = cover > line.a ? vec4(colourOfLevel(s.cube.level), cover) : line;
        veil *= exists && isLeaf ? (HAS(SHOW_VOXELS | SHOW_MESH) ? 0.55 : 0.18) : 1.0;
    }
    return line;
}

// Lines over the faces of the lowest nodes, which give them a shape where nothing else does.
vec4 overNodes(VoxkilnTree tree, Ray ray, vec4 line) {
    Span span = spanOf(ray, NEVER);
    VoxkilnHit node = voxkilnCast(tree, span.start, ray.direction, 0.0, span.reach, shot.outlineLevel, OUTLINE_STEPS);
    float light = plainLight(node.normal == ivec3(0) ? span.normal : vec3(node.normal));
    float face = node.found && span.t + node.t > 0.0 ? 0.92 * (1.0 - line.a) : 0.0;
    return vec4((line.rgb * line.a + vec3(0.04, 0.27, 0.5) * (light * light * light * face)) / max(line.a + face, 1e-6), line.a + face);
}
