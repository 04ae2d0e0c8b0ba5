#version 450
// Shows the casters by their verdicts, the shadows of those that are kept, and their
// volumes as a haze: strong where clamping leaves them, and faint where it spares them.
#include "light.glsl"
#include "render/sampling.glsl"

const int STEPS = 64; // of the march through the haze

// The two kinds of haze. Each vec2 here has the clamped volumes first, and then the rest.
const vec3 CLAMPED = vec3(1.0, 0.42, 0.04);
const vec3 SPARED = vec3(0.36, 0.42, 0.62);
const vec2 OPACITIES = vec2(0.42, 0.3); // at most
const float DENSITY = 12.0;             // over the grid's longest side

bool isShaded(Spot spot) {
    uint nearest = readColumns(columnAt(ivec2(spot.at), spot.face) + COLUMN_NEAREST);
    return spot.inView && nearest != 0u && spot.depth > depthIn(~nearest);
}

bool isInClampedVolume(Spot spot) {
    int slice = sliceAt(commonRuler(), spot.depth);
    uint plane = columnAt(ivec2(spot.at), spot.face) + map.planes[CLAMPED_VOLUME][FRONT_PLANE];
    uint word = readColumns(plane + uint(wordOfSlice(slice)));
    bool isSet = ((word >> bitOfSlice(slice)) & 1u) != 0u;
    return isSet && spot.depth < map.far;
}

vec3 surfaceColour(Ray ray, Surfel mesh) {
    vec3 point = ray.origin + mesh.t * ray.direction;
    float facing = max(dot(mesh.normal, towardsLight(point)), 0.0);
    float ambient = 0.26 + 0.08 * dot(mesh.normal, shot.sky) - 0.16 * dot(mesh.normal, ray.direction);
    float direct = isShaded(biasedSpot(point, mesh.normal)) ? 0.0 : 0.6 * facing;
    return mesh.albedo * (ambient + direct);
}

// The lengths of a ray in the two kinds of haze, within the grid and before the distance t.
vec2 hazeAlong(Ray ray, float t) {
    vec3 reciprocal = 1.0 / mix(ray.direction, vec3(1e-9), lessThan(abs(ray.direction), vec3(1e-9)));
    vec3 toLow = (shot.low - ray.origin) * reciprocal;
    vec3 toHigh = (shot.high - ray.origin) * reciprocal;
    vec3 enters = min(toLow, toHigh);
    vec3 leaves = max(toLow, toHigh);
    float start = max(max(enters.x, enters.y), max(enters.z, 0.0));
    float end = min(min(leaves.x, leaves.y), min(leaves.z, t));
    float step = (end - start) / float(STEPS);

    // Each pixel and sample shifts its steps by another fraction, or they would show as bands.
    const float goldenFraction = 0.618034;
    float dither = fract(dot(vec3(ownPixel(), shot.sampleIndex), vec3(R2_STEP, goldenFraction)));

    vec2 lengths = vec2(0);
    for (int i = end > start ? STEPS : 0; i > 0; i--) {
        Spot spot = spotOf(ray.origin + (start + (float(i) - dither) * step) * ray.direction);
        lengths += !isShaded(spot) ? vec2(0) : isInClampedVolume(spot) ? vec2(step, 0) : vec2(0, step);
    }
    return lengths;
}

void main() {
    if (!inPicture()) {
        return;
    }
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    vec3 colour = mesh.found ? surfaceColour(ray, mesh) : backdrop();

    vec2 opacities = OPACITIES * (1.0 - exp(-DENSITY * hazeAlong(ray, mesh.t) / shot.longest));
    colour = mix(colour, SPARED, opacities.y);
    colour = mix(colour, CLAMPED, opacities.x);
    addSample(colour, mesh.t);
}
