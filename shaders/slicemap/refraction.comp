#version 450
// Glass over a chequered floor. A ray bends where it enters, runs through the solid
// slicemap, and bends again where it leaves, dimmed by the length that was inside
// (Eisemann and Décoret, section 2).
#include "render/stage.glsl"
#include "columns.glsl"
#include "planes.glsl"
#include "glass_normals.glsl"

layout(push_constant) uniform Push { RefractionArgs args; };

const int STEPS_A_SIDE = 96; // of the march through the solid, over the grid's longest side
const int HALVINGS = 6;      // of the last step

const vec3 ABSORBED = vec3(1.0, 0.3, 0.2); // the share of the absorption that each colour has
const vec3 HORIZON = vec3(0.55);
const vec3 ZENITH = vec3(0.3, 0.42, 0.62);

// How far the floor's squares can be seen, in the grid's longest side. A ray that glass
// has bent spreads, so it sees them blur sooner.
const float SHARP_DIRECTLY = 9.0;
const float SHARP_BY_GLASS = 3.0;

// The sky or the floor that a ray meets. The floor fades into the horizon by sharpUpTo.
vec3 surroundings(Ray ray, float sharpUpTo) {
    float rise = dot(ray.direction, shot.sky);
    float sun = 6.0 * pow(max(dot(ray.direction, shot.sun), 0.0), 90.0);
    vec3 sky = mix(HORIZON, ZENITH, sqrt(max(rise, 0.0))) + sun;

    float toFloor = max(dot(ray.origin, shot.sky) - shot.ground, 0.0) / max(-rise, 1e-6);
    vec3 onFloor = (ray.origin + toFloor * ray.direction) * (1.0 - abs(shot.sky)) / shot.longest;
    vec3 square = floor(onFloor * FLOOR_SQUARES);
    bool isWhite = mod(square.x + square.y + square.z, 2.0) < 0.5;
    vec3 ground = vec3(isWhite ? 0.85 : 0.22);
    return rise >= 0.0 ? sky : mix(ground, HORIZON, smoothstep(0.3, 1.0, length(onFloor - 0.5) / sharpUpTo));
}

uint solidPlane() { return map.planes[0][SOLID_PLANE]; }
Column columnOver(vec3 point) { return openColumn(ivec2(spotOf(point).at), 0); }

bool isSolid(vec3 point) {
    Column column = columnOver(point);
    return bitAt(column, solidPlane(), sliceAround(column.ruler, depthOf(point))) != 0;
}

// The distance along a ray of its last point in the solid. It marches until it is outside,
// and then bisects the last step.
float lengthInSolid(Ray ray) {
    float step = max(shot.longest / float(STEPS_A_SIDE), 2.0 * pixelAt(depthOf(ray.origin)));
    vec2 ends = vec2(0, step); // the last distance that is inside, and the first beyond
    bool inside = true;
    for (int i = 0; i < 2 * STEPS_A_SIDE && inside; i++) {
        inside = isSolid(ray.origin + ends.y * ray.direction);
        ends += inside ? step : 0.0;
    }
    for (int i = 0; i < HALVINGS; i++) {
        float middle = 0.5 * (ends.x + ends.y);
        ends = isSolid(ray.origin + middle * ray.direction) ? vec2(middle, ends.y) : vec2(ends.x, middle);
    }
    return ends.x;
}

// The length of the solid slices in a point's column, from the point on.
float solidBehind(vec3 point) {
    Column column = columnOver(point);
    int first = sliceAround(column.ruler, depthOf(point));
    float slices = float(countBetween(column, solidPlane(), first, map.slices));
    float columnLength = startOf(column.ruler, float(column.end)) - startOf(column.ruler, float(column.first));
    return slices * columnLength / float(max(column.end - column.first, 1));
}

// Schlick's share of the light that a surface reflects. It fades out as the index nears 1.
float reflectance(float cosine) {
    float headOn = pow(abs(args.index - 1.0) / (args.index + 1.0) + 1e-9, 2.0);
    float fade = min(10.0 * (args.index - 1.0), 1.0);
    return headOn + fade * (1.0 - headOn) * pow(max(1.0 - cosine, 1e-6), 5.0);
}

// The colour of a ray that meets the glass at `entry`.
vec3 glass(vec3 entry, vec3 normal, vec3 direction) {
    Ray within = Ray(entry, refract(direction, normal, 1.0 / args.index));
    float inside = lengthInSolid(within);
    vec3 exit = entry + inside * within.direction;
    vec3 outward = backNormal(exit, -normal);
    outward *= dot(outward, within.direction) < 0.0 ? -1.0 : 1.0;

    // A ray that cannot get out runs on along the surface, as it does at the critical angle.
    vec3 leaving = refract(within.direction, -outward, args.index);
    if (leaving == vec3(0)) {
        leaving = normalize(within.direction - outward * dot(outward, within.direction));
    }

    // Solids farther on absorb too, but do not bend the ray.
    float thickness = inside + solidBehind(exit);
    vec3 transmittance = exp(-args.absorption * ABSORBED * thickness / shot.longest);
    vec3 refracted = surroundings(Ray(exit, leaving), SHARP_BY_GLASS) * transmittance;
    vec3 reflected = surroundings(Ray(entry, reflect(direction, normal)), SHARP_BY_GLASS);
    return mix(refracted, reflected, reflectance(-dot(direction, normal)));
}

void main() {
    if (!inPicture()) {
        return;
    }
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();

    // The ray enters at the cutting plane if there is solid just behind that.
    float rate = dot(ray.direction, shot.cutNormal);
    float toCut = (shot.cutHeight - dot(ray.origin, shot.cutNormal)) / min(rate, -1e-9);
    bool cutIsFirst = rate < 0.0 && toCut > 0.0 && toCut < mesh.t && mesh.found;
    bool onCut = cutIsFirst && isSolid(ray.origin + (toCut + 0.01 * shot.longest) * ray.direction);

    vec3 colour = surroundings(ray, SHARP_DIRECTLY);
    if (mesh.found) {
        vec3 entry = ray.origin + (onCut ? toCut : mesh.t) * ray.direction;
        vec3 normal = onCut ? shot.cutNormal : frontNormal(mesh);
        colour = glass(entry, normal, ray.direction);
    }
    addSample(colour, mesh.t);
}
