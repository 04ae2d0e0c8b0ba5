#version 450
// Glass over a chequered floor. A ray bends where it enters, runs through the solid
// slicemap, and bends again where it leaves, dimmed by the length that was inside
// (Eisemann and Décoret, section 2).
#include "render/stage.glsl"
#include "channel/direction.glsl"
#include "columns.glsl"

layout(push_constant) uniform Push { RefractionArgs args; };

const int STEPS_A_SIDE = 96, HALVINGS = 6;
const vec3 ABSORBED = vec3(1.0, 0.3, 0.2); // the share of the absorption that each colour has

// A ray that glass has bent spreads, and sees the floor blur within a distance.
vec3 surroundings(Ray ray, float sharpUpTo) {
    float rise = dot(ray.direction, shot.sky), t = max(dot(ray.origin, shot.sky) - shot.ground, 0.0) / max(-rise, 1e-6);
    vec3 sky = mix(vec3(0.55), vec3(0.3, 0.42, 0.62), sqrt(max(rise, 0.0))) + 6.0 * pow(max(dot(ray.direction, shot.sun), 0.0), 90.0);
    vec3 point = (ray.origin + t * ray.direction) * (1.0 - abs(shot.sky)) / shot.longest, square = floor(point * FLOOR_SQUARES);
    vec3 ground = vec3(mod(square.x + square.y + square.z, 2.0) < 0.5 ? 0.85 : 0.22);
    return rise >= 0.0 ? sky : mix(ground, vec3(0.55), smoothstep(0.3, 1.0, length(point - 0.5) / sharpUpTo));
}

Column columnOver(vec3 point) { return openColumn(ivec2(spotOf(point).at), 0); }

bool isSolid(vec3 point) {
    Column c = columnOver(point);
    return bitAt(c, map.planes[0].z, sliceAround(c.ruler, depthOf(point))) != 0;
}

// The distances along a ray of its last point in the solid, and its first beyond.
vec2 passThrough(Ray ray) {
    float step = max(shot.longest / float(STEPS_A_SIDE), 2.0 * pixelAt(depthOf(ray.origin)));
    vec2 ends = vec2(0, step);
    bool inside = true;
    for (int i = 0; i < 2 * STEPS_A_SIDE && inside; i++) {
        inside = isSolid(ray.origin + ends.y * ray.direction);
        ends += inside ? step : 0.0;
    }
    for (int i = 0; i < HALVINGS; i++) {
        float middle = 0.5 * (ends.x + ends.y);
        ends = isSolid(ray.origin + middle * ray.direction) ? vec2(middle, ends.y) : vec2(ends.x, middle);
    }
    return ends;
}

// Glass magnifies every facet, so normals are blended with those around them that are
// alike, which keeps the creases.
const int NEIGHBOURS = 16;
const float BLEND_RADIUS = 0.012; // of the grid's longest side

vec2 neighbourAt(int i) { return sqrt((float(i) + 0.5) / float(NEIGHBOURS)) * vec2(cos(2.39996 * float(i)), sin(2.39996 * float(i))); }
vec3 ifAlike(vec3 normal, vec3 own) { return normal * smoothstep(0.7, 0.9, dot(normal, own)); }

vec3 frontNormal(Surfel own) {
    vec3 sum = 0.1 * own.normal;
    float radius = BLEND_RADIUS * shot.longest / footprintAt(own.t);
    [[unroll]] for (int i = 0; i < NEIGHBOURS; i++) {
        vec4 words = uintBitsToFloat(readSurfels(indexOf(clamp(ownPixel() + ivec2(round(radius * neighbourAt(i))), ivec2(0), shot.size - 1))));
        sum += abs(words.x - own.t) < 4.0 * BLEND_RADIUS * shot.longest ? ifAlike(normalize(unpackBytes(words.z) - 127.0 / 255.0 + 1e-6), own.normal) : vec3(0);
    }
    return normalize(sum);
}

// That of the nearest or the farthest back face behind a point, whichever is closer to it.
vec3 backNormal(vec3 point, vec3 otherwise) {
    Spot spot = spotOf(point);
    uint at = columnAt(ivec2(spot.at), 0) + map.backNormals, nearest = readColumns(at), farthest = readColumns(at + 1u);
    float rank = 4095.0 * (spot.depth - map.near) / (map.far - map.near), radius = BLEND_RADIUS * shot.longest / pixelAt(spot.depth);
    uint which = uint(abs(float(4095u - (nearest >> 20)) - rank) > abs(float(farthest >> 20) - rank));
    vec3 own = normalize(unpackDirection(which == 0u ? nearest : farthest)), sum = 0.1 * own;
    [[unroll]] for (int i = 0; i < NEIGHBOURS; i++) {
        uint word = readColumns(columnAt(clamp(ivec2(spot.at + radius * neighbourAt(i)), ivec2(0), map.size - 1), 0) + map.backNormals + which);
        sum += word != 0u ? ifAlike(normalize(unpackDirection(word)), own) : vec3(0);
    }
    return nearest == 0u ? otherwise : normalize(sum);
}

// Schlick's share of the light that a surface reflects.
float reflectance(float cosine) {
    float square = pow(abs(args.index - 1.0) / (args.index + 1.0) + 1e-9, 2.0);
    return square + min(10.0 * (args.index - 1.0), 1.0) * (1.0 - square) * pow(max(1.0 - cosine, 1e-6), 5.0);
}

vec3 glass(vec3 entry, vec3 normal, vec3 direction) {
    Ray within = Ray(entry, refract(direction, normal, 1.0 / args.index));
    vec2 ends = passThrough(within);
    vec3 last = entry + ends.x * within.direction;
    Column c = columnOver(last);
    vec3 outward = backNormal(last, -normal);
    outward *= dot(outward, within.direction) < 0.0 ? -1.0 : 1.0;

    // A ray that cannot get out runs on along the surface, as it does at the limit.
    vec3 leaving = refract(within.direction, -outward, args.index);
    if (leaving == vec3(0)) leaving = normalize(within.direction - outward * dot(outward, within.direction));

    float beyond = float(countBetween(c, map.planes[0].z, sliceAround(c.ruler, depthOf(last)), map.slices));
    float thickness = ends.x + beyond * (startOf(c.ruler, float(c.end)) - startOf(c.ruler, float(c.first))) / float(max(c.end - c.first, 1));
    vec3 through = surroundings(Ray(last, leaving), 3.0) * exp(-args.absorption * ABSORBED * thickness / shot.longest);
    return mix(through, surroundings(Ray(entry, reflect(direction, normal)), 3.0), reflectance(-dot(direction, normal)));
}

void main() {
    if (!inPicture()) return;
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    float rate = dot(ray.direction, shot.cutNormal), toCut = (shot.cutHeight - dot(ray.origin, shot.cutNormal)) / min(rate, -1e-9);
    bool onCut = rate < 0.0 && toCut > 0.0 && toCut < mesh.t && mesh.found && isSolid(ray.origin + (toCut + 0.01 * shot.longest) * ray.direction);
    vec3 colour = surroundings(ray, 9.0);
    if (mesh.found) colour = glass(ray.origin + (onCut ? toCut : mesh.t) * ray.direction, onCut ? shot.cutNormal : frontNormal(mesh), ray.direction);
    addSample(colour, mesh.t);
}
