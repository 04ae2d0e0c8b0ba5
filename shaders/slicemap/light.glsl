// The start of a view that reads a slicemap made from a light.
#include "render/stage.glsl"
#include "columns.glsl"

vec3 towardsLight(vec3 point) { return map.lens == LENS_PARALLEL ? -map.forward : normalize(map.eye - point); }

// Where to look up a surface so that it does not shade itself: clear of it on the
// light's side, by more than the distance to the centres of four pixels.
Spot liftedSpot(vec3 point, vec3 normal) {
    float lift = 1.6 * pixelAt(depthOf(point)) + 0.02;
    return spotOf(point + normal * (dot(normal, towardsLight(point)) < 0.0 ? -lift : lift));
}
