// The lights, for the shaders that have a thread for each row.
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(4, Places, 2, uvec2) // each row's voxel, packed as a fragment's brick is
INPUT(5, Lights, 4, uvec4)

// A dispatch has a thread for each of args.summed rows, after the first args.skipped.
uint ownRow() { return args.firstRow + args.skipped + threadIndex(); }

// No thread has a row if the rows overflowed, since the frame is then done again.
bool hasRow() {
    uint rows = state.rows[args.counter];
    return rows <= args.rows && threadIndex() < args.summed && args.skipped + threadIndex() < rows;
}

// The centre of this thread's voxel.
vec3 ownCentre() { return vec3(brickOf(readPlaces(ownRow()).xyxy)) + 0.5; }

// Shadows has a bit for each row and light, which is set if the light reaches the voxel.
// These give the place of that bit for this thread's row.
uint shadowWord(uint light) {
    uint wordsARow = (args.lights + 31u) / 32u;
    return ownRow() * wordsARow + light / 32u;
}

uint shadowBit(uint light) { return light % 32u; }

Light readLight(uint index) {
    uint at = index * LIGHT_ITEMS;
    uvec4 directionAndKind = readLights(at + 1u);
    vec4 positionAndRange = uintBitsToFloat(readLights(at));
    vec4 powerAndConeScale = uintBitsToFloat(readLights(at + 2u));
    vec4 coneOffset = uintBitsToFloat(readLights(at + 3u));
    return Light(positionAndRange.xyz, positionAndRange.w,
                 uintBitsToFloat(directionAndKind.xyz), directionAndKind.w,
                 powerAndConeScale.xyz, powerAndConeScale.w,
                 coneOffset);
}

const float INFINITELY_FAR = 1e30;

// A light as it arrives at a point, if nothing is in its way.
struct Incident {
    vec3 toLight;
    float distance;  // INFINITELY_FAR for a directional light
    vec3 irradiance; // on a surface that faces the light
};

// The falloff with distance and angle follows KHR_lights_punctual.
Incident incidentAt(vec3 point, uint index) {
    Light light = readLight(index);
    if (light.kind == LIGHT_DIRECTIONAL) {
        return Incident(-light.direction, INFINITELY_FAR, light.power);
    }

    float away = max(distance(light.position, point), 0.5);
    float ofRange = light.range > 0.0 ? min(away / light.range, 1.0) : 0.0;
    vec3 toLight = (light.position - point) / away;
    float cone = clamp(dot(light.direction, -toLight) * light.coneScale + light.coneOffset.x, 0.0, 1.0);
    float window = 1.0 - ofRange * ofRange * ofRange * ofRange;
    float falloff = cone * cone * window / (away * away);
    return Incident(toLight, away, light.power * falloff);
}
