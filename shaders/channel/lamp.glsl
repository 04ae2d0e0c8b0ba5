// The lights, as they reach the voxel of one row. Shadows has a bit for each.
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(4, Places, 2, uvec2)
INPUT(5, Lights, 4, uvec4)

uint ownRow() { return args.firstRow + threadIndex(); }
bool hasRow() { return state.rows[args.counter] <= args.rows && threadIndex() < state.rows[args.counter]; }
vec3 ownCentre() { return vec3(brickOf(readPlaces(ownRow()).xyxy)) + 0.5; }
uint shadowWord(uint light) { return ownRow() * ((args.lights + 31u) / 32u) + light / 32u; }

struct Beam {
    vec3 toLight;
    float distance;
    vec3 light; // on a surface that faces it
};

// The fall with distance and angle is that of KHR_lights_punctual.
Beam beamOf(uint light, vec3 point) {
    uint at = light * LIGHT_ITEMS;
    uvec4 b = readLights(at + 1u);
    vec4 a = uintBitsToFloat(readLights(at)), c = uintBitsToFloat(readLights(at + 2u));
    Light lamp = Light(a.xyz, a.w, uintBitsToFloat(b.xyz), b.w, c.xyz, c.w, uintBitsToFloat(readLights(at + 3u)));
    if (lamp.kind == LIGHT_DIRECTIONAL) return Beam(-lamp.direction, 1e30, lamp.power);

    float away = max(distance(lamp.position, point), 0.5), reach = lamp.range > 0.0 ? min(away / lamp.range, 1.0) : 0.0;
    vec3 toLight = (lamp.position - point) / away;
    float cone = clamp(dot(lamp.direction, -toLight) * lamp.coneScale + lamp.coneOffset.x, 0.0, 1.0);
    return Beam(toLight, away, lamp.power * (cone * cone * (1.0 - reach * reach * reach * reach) / (away * away)));
}
