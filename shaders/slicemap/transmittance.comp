#version 450
// Shadows that deepen with each blocker between the light and a point (Eisemann and
// Décoret, section 2).
#include "light.glsl"

layout(push_constant) uniform Push { TransmittanceArgs args; };

const float AMBIENT = 0.2;
const float DIRECT = 1.5;

// The share of the light that arrives, blended bilinearly over the four nearest pixels.
float transmittanceAt(Spot spot) {
    vec2 at = spot.at - 0.5;
    vec2 highWeight = fract(at);
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        ivec2 side = ivec2(i & 1, i >> 1);
        ivec2 pixel = clamp(ivec2(floor(at)) + side, ivec2(0), map.size - 1);
        Column column = openColumn(pixel, spot.face);
        vec2 weights = mix(1.0 - highWeight, highWeight, bvec2(side));
        int blockers = countBetween(column, map.planes[0][FRONT_PLANE], 0, sliceAround(column.ruler, spot.depth));
        sum += weights.x * weights.y * pow(args.transmittance, float(blockers));
    }
    return sum;
}

void main() {
    if (!inPicture()) {
        return;
    }
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    if (!mesh.found) {
        addSample(backdrop(), mesh.t);
        return;
    }
    vec3 point = ray.origin + mesh.t * ray.direction;
    vec3 toLight = towardsLight(point);
    float cone = smoothstep(args.spotOuter, args.spotInner, -dot(toLight, args.spotAxis));

    // The far side of a surface is behind one blocker more: the surface itself.
    float cosine = dot(mesh.normal, toLight);
    float facing = cosine < 0.0 ? -cosine * args.transmittance : cosine;

    float arriving = transmittanceAt(biasedSpot(point, mesh.normal)) * facing * cone;
    float ambient = AMBIENT * (0.7 + 0.3 * abs(dot(mesh.normal, ray.direction)));
    addSample(shoulder(mesh.albedo * (ambient + DIRECT * arriving * args.colour)), mesh.t);
}
