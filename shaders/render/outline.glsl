// Draws the edges of the tree's nodes, as lines of a steady width in pixels. An outline
// is a colour, with its opacity in alpha.

const int OUTLINE_STEPS = 16000;

const vec3 OUTLINE_GREY = vec3(0.8); // the grid's box, and the high levels
const vec3 NODE_FACE = vec3(0.04, 0.27, 0.5);

// How far a ray passes from the nearest of a box's four edges along z, in pixels. An
// edge counts only if the ray passes it before `end`.
float missAlongZ(vec3 origin, vec3 direction, vec3 low, vec3 high, float end) {
    float lengthSquared = max(dot(direction.xy, direction.xy), 1e-12);
    float nearest = NEVER;
    [[unroll]] for (int i = 0; i < 4; i++) {
        vec2 corner = mix(low.xy, high.xy, bvec2(i & 1, i & 2)) - origin.xy;

        // Where the ray comes closest to the edge's line.
        float t = dot(corner, direction.xy) / lengthSquared;
        float z = origin.z + t * direction.z;
        float pixel = footprintAt(t);
        float miss = abs(corner.x * direction.y - corner.y * direction.x) * inversesqrt(lengthSquared) / pixel;

        // That is 0 < t < end and low.z < z < high.z, with some pixels to spare.
        vec4 lesser = vec4(0, t, low.z - pixel, z);
        vec4 greater = vec4(t, end + 2.0 * pixel, z, high.z + pixel);
        bool onEdge = all(lessThan(lesser, greater));
        nearest = min(nearest, mix(NEVER, miss, onEdge));
    }
    return nearest;
}

// How much of the pixel a box's edges cover, as lines that are `width` pixels wide.
float edgeCover(Ray ray, vec3 low, vec3 high, float end, float width) {
    float missZ = missAlongZ(ray.origin, ray.direction, low, high, end);
    float missX = missAlongZ(ray.origin.yzx, ray.direction.yzx, low.yzx, high.yzx, end);
    float missY = missAlongZ(ray.origin.zxy, ray.direction.zxy, low.zxy, high.zxy, end);
    float miss = min(missZ, min(missX, missY));
    return clamp(0.5 * width + 0.5 - miss, 0.0, 1.0);
}

vec3 colourOfLevel(int level) {
    const vec3 blue = vec3(0.12, 0.72, 0.95);
    const vec3 orange = vec3(1.0, 0.55, 0.1);
    const vec3 red = vec3(0.95, 0.2, 0.4);
    int aboveLowest = level - shot.outlineLevel;
    return aboveLowest == 0 ? blue : aboveLowest == 1 ? orange : aboveLowest == 2 ? red : OUTLINE_GREY;
}

// The strongest line that a ray passes before `end`. Lines fade with the number of nodes
// in front of them, and as nodes get small, or a deep tree would be a thicket.
vec4 outlinesOn(VoxkilnTree tree, Ray ray, float end) {
    float width = max(float(shot.size.y) / 800.0, 1.0);
    vec4 outline = vec4(OUTLINE_GREY, 0.45 * edgeCover(ray, shot.low, shot.high, end, width));
    float transmittance = 1.0; // of the nodes that the ray has passed

    Walk walk = walkAlong(tree, spanOf(ray, end), ray.direction);
    int steps = shot.outlineLevel < tree.depth ? OUTLINE_STEPS : 0;
    while (walk.going && steps > 0 && transmittance > 0.04) {
        steps--;
        Visit visit = advance(tree, walk, shot.outlineLevel);
        bool exists = visit.cube.stored || visit.cube.full;
        bool isLeaf = visit.cube.full || visit.cube.level <= shot.outlineLevel;

        vec3 low = max(vec3(visit.low), shot.low);
        vec3 high = min(vec3(visit.high + 1), shot.high);
        float cover = edgeCover(ray, low, high, end, isLeaf ? width : 1.2 * width);

        float side = float(visit.high.x + 1 - visit.low.x);
        vec3 middle = 0.5 * vec3(visit.low + visit.high);
        float sideInPixels = side / abs(footprintAt(distanceTo(middle)));
        cover *= exists ? transmittance * clamp(sideInPixels / (width * (isLeaf ? 40.0 : 170.0)), 0.1, 0.9) : 0.0;

        outline = cover > outline.a ? vec4(colourOfLevel(visit.cube.level), cover) : outline;
        transmittance *= exists && isLeaf ? (HAS(SHOW_VOXELS | SHOW_MESH) ? 0.55 : 0.18) : 1.0;
    }
    return outline;
}

// Puts the faces of the lowest outlined nodes behind an outline. They give the nodes a
// shape when neither voxels nor the mesh are shown.
vec4 overNodeFaces(VoxkilnTree tree, Ray ray, vec4 outline) {
    Span span = spanOf(ray, NEVER);
    VoxkilnHit node = voxkilnCast(tree, span.start, ray.direction, 0.0, span.reach, shot.outlineLevel, OUTLINE_STEPS);
    float light = plainLight(node.normal == ivec3(0) ? span.normal : vec3(node.normal));
    bool seesFace = node.found && span.t + node.t > 0.0;
    float faceOpacity = seesFace ? 0.92 * (1.0 - outline.a) : 0.0;

    vec3 premultiplied = outline.rgb * outline.a + NODE_FACE * (light * light * light * faceOpacity);
    float opacity = outline.a + faceOpacity;
    return vec4(premultiplied / max(opacity, 1e-6), opacity);
}
