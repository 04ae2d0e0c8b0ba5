// The start of a view that reads a slicemap made from a light.
#include "render/stage.glsl"
#include "columns.glsl"
#include "planes.glsl"

vec3 towardsLight(vec3 point) { return map.lens == LENS_PARALLEL ? -map.forward : normalize(map.eye - point); }

// Where to look up a surface so that it does not shade itself. The spot is clear of the
// surface on the light's side, by more than the distance to the centres of four pixels.
Spot biasedSpot(vec3 point, vec3 normal) {
    float bias = 1.6 * pixelAt(depthOf(point)) + 0.02;
    bool facesAway = dot(normal, towardsLight(point)) < 0.0;
    return spotOf(point + normal * (facesAway ? -bias : bias));
}
