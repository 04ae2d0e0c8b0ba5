// The normals of the refraction view. Glass magnifies every facet, so each normal is
// blended with those around it. Only those that are alike count, which keeps the creases.
#include "back_normals.glsl"

const int NEIGHBOURS = 16;
const float BLEND_RADIUS = 0.012; // of the grid's longest side
const float OWN_WEIGHT = 0.1;     // of the normal in the middle

// The neighbours form a Fibonacci spiral in the unit disc.
vec2 neighbourAt(int i) {
    const float goldenAngle = 2.39996;
    float radius = sqrt((float(i) + 0.5) / float(NEIGHBOURS));
    float angle = goldenAngle * float(i);
    return radius * vec2(cos(angle), sin(angle));
}

vec3 weightedByLikeness(vec3 normal, vec3 own) { return normal * smoothstep(0.7, 0.9, dot(normal, own)); }

// The smoothed normal of the surface that this pixel sees.
vec3 frontNormal(Surfel own) {
    vec3 sum = OWN_WEIGHT * own.normal;
    float radius = BLEND_RADIUS * shot.longest / footprintAt(own.t);
    [[unroll]] for (int i = 0; i < NEIGHBOURS; i++) {
        ivec2 pixel = clamp(ownPixel() + ivec2(round(radius * neighbourAt(i))), ivec2(0), shot.size - 1);
        vec4 neighbour = packedSurfelAt(pixel);
        bool sameSurface = abs(distanceIn(neighbour) - own.t) < 4.0 * BLEND_RADIUS * shot.longest;
        sum += sameSurface ? weightedByLikeness(normalIn(neighbour), own.normal) : vec3(0);
    }
    return normalize(sum);
}

// The smoothed normal of the nearest or the farthest back face in a point's column,
// whichever is closer to the point. It is `otherwise` if the column has no back face.
vec3 backNormal(vec3 point, vec3 otherwise) {
    Spot spot = spotOf(point);
    uint at = columnAt(ivec2(spot.at), 0) + map.backNormals;
    uint nearest = readColumns(at + NEAREST_BACK);
    uint farthest = readColumns(at + FARTHEST_BACK);

    float rank = rankOf(spot.depth);
    float toNearest = abs(float(LAST_RANK - (nearest >> DIRECTION_BITS)) - rank);
    float toFarthest = abs(float(farthest >> DIRECTION_BITS) - rank);
    uint which = toNearest > toFarthest ? FARTHEST_BACK : NEAREST_BACK;
    vec3 own = normalize(unpackDirection(which == NEAREST_BACK ? nearest : farthest));

    vec3 sum = OWN_WEIGHT * own;
    float radius = BLEND_RADIUS * shot.longest / pixelAt(spot.depth);
    [[unroll]] for (int i = 0; i < NEIGHBOURS; i++) {
        ivec2 pixel = clamp(ivec2(spot.at + radius * neighbourAt(i)), ivec2(0), map.size - 1);
        uint neighbour = readColumns(columnAt(pixel, 0) + map.backNormals + which);
        sum += neighbour != 0u ? weightedByLikeness(normalize(unpackDirection(neighbour)), own) : vec3(0);
    }
    return nearest == 0u ? otherwise : normalize(sum);
}
