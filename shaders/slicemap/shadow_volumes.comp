#version 450
// Shows the casters by their verdicts, the shadows of those that are kept, and their
// volumes as a haze: strong where clamping leaves them, and faint where it does not.
#include "light.glsl"

const int STEPS = 64;
const vec3 CLAMPED = vec3(1.0, 0.42, 0.04), SPARED = vec3(0.36, 0.42, 0.62);
const vec2 OPACITIES = vec2(0.42, 0.3); // at most
const float DENSITY = 12.0;             // over the grid's longest side

bool isShaded(Spot spot) {
    uint nearest = readColumns(columnAt(ivec2(spot.at), spot.face) + COLUMN_NEAREST);
    return spot.inView && nearest != 0u && spot.depth > depthIn(~nearest);
}

bool isInClampedVolume(Spot spot) {
    int slice = sliceAt(rulerOf(0u, 0u), spot.depth);
    return (readColumns(columnAt(ivec2(spot.at), spot.face) + map.planes[1].x + uint(slice >> 5)) >> (slice & 31) & 1u) != 0u && spot.depth < map.far;
}

vec3 surfaceColour(Ray ray, Surfel mesh) {
    vec3 point = ray.origin + mesh.t * ray.direction;
    float facing = max(dot(mesh.normal, towardsLight(point)), 0.0);
    float ambient = 0.26 + 0.08 * dot(mesh.normal, shot.sky) - 0.16 * dot(mesh.normal, ray.direction);
    return mesh.albedo * (ambient + (isShaded(liftedSpot(point, mesh.normal)) ? 0.0 : 0.6 * facing));
}

void main() {
    if (!inPicture()) return;
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    vec3 colour = mesh.found ? surfaceColour(ray, mesh) : backdrop();

    vec3 rate = 1.0 / mix(ray.direction, vec3(1e-9), lessThan(abs(ray.direction), vec3(1e-9)));
    vec3 toLow = (shot.low - ray.origin) * rate, toHigh = (shot.high - ray.origin) * rate, enter = min(toLow, toHigh), leave = max(toLow, toHigh);
    float start = max(max(enter.x, enter.y), max(enter.z, 0.0)), end = min(min(leave.x, leave.y), min(leave.z, mesh.t)), step = (end - start) / float(STEPS);
    float offset = fract(dot(vec3(ownPixel(), shot.sampleIndex), vec3(0.7548777, 0.5698403, 0.618034)));
    vec2 lengths = vec2(0); // in clamped volumes, and in the rest
    for (int i = end > start ? STEPS : 0; i > 0; i--) {
        Spot spot = spotOf(ray.origin + (start + (float(i) - offset) * step) * ray.direction);
        lengths += !isShaded(spot) ? vec2(0) : isInClampedVolume(spot) ? vec2(step, 0) : vec2(0, step);
    }
    vec2 opacities = OPACITIES * (1.0 - exp(-DENSITY * lengths / shot.longest));
    colour = mix(mix(colour, SPARED, opacities.y), CLAMPED, opacities.x);
    addSample(colour, mesh.t);
}
