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

vec3 surroundings(Ray ray) {
    float rise = dot(ray.direction, shot.sky), t = max(dot(ray.origin, shot.sky) - shot.ground, 0.0) / max(-rise, 1e-6);
    vec3 sky = mix(vec3(0.55), vec3(0.3, 0.42, 0.62), sqrt(max(rise, 0.0))) + 6.0 * pow(max(dot(ray.direction, shot.sun), 0.0), 90.0);
    vec3 point = (ray.origin + t * ray.direction) * (1.0 - abs(shot.sky)) / shot.longest, square = floor(point * FLOOR_SQUARES);
    vec3 ground = vec3(mod(square.x + square.y + square.z, 2.0) < 0.5 ? 0.85 : 0.22);
    return rise >= 0.0 ? sky : mix(ground, vec3(0.55), smoothstep(2.0, 7.0, length(point - 0.5)));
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

// The normal of the column's nearest or farthest back face, whichever is closer to a depth.
vec3 backNormal(Column c, float depth, vec3 otherwise) {
    uint nearest = readColumns(c.at + map.backNormals), farthest = readColumns(c.at + map.backNormals + 1u);
    float rank = 4095.0 * (depth - map.near) / (map.far - map.near);
    uint closer = abs(float(4095u - (nearest >> 20)) - rank) < abs(float(farthest >> 20) - rank) ? nearest : farthest;
    return closer == 0u ? otherwise : normalize(unpackDirection(closer));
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
    vec3 outward = backNormal(c, depthOf(last), -normal);
    outward *= dot(outward, within.direction) < 0.0 ? -1.0 : 1.0;

    // A ray that cannot get out runs on along the surface, as it does at the limit.
    vec3 leaving = refract(within.direction, -outward, args.index);
    if (leaving == vec3(0)) leaving = normalize(within.direction - outward * dot(outward, within.direction));

    float beyond = float(countBetween(c, map.planes[0].z, sliceAround(c.ruler, depthOf(last)), map.slices));
    float thickness = ends.x + beyond * (startOf(c.ruler, float(c.end)) - startOf(c.ruler, float(c.first))) / float(max(c.end - c.first, 1));
    vec3 through = surroundings(Ray(last, leaving)) * exp(-args.absorption * ABSORBED * thickness / shot.longest);
    return mix(through, surroundings(Ray(entry, reflect(direction, normal))), reflectance(-dot(direction, normal)));
}

void main() {
    if (!inPicture()) return;
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    float rate = dot(ray.direction, shot.cutNormal), toCut = (shot.cutHeight - dot(ray.origin, shot.cutNormal)) / min(rate, -1e-9);
    bool onCut = rate < 0.0 && toCut > 0.0 && toCut < mesh.t && mesh.found && isSolid(ray.origin + (toCut + 0.01 * shot.longest) * ray.direction);
    vec3 colour = surroundings(ray);
    if (mesh.found) colour = glass(ray.origin + (onCut ? toCut : mesh.t) * ray.direction, onCut ? shot.cutNormal : mesh.normal, ray.direction);
    addSample(colour, mesh.t);
}
