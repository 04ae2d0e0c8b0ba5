// The lights, for the shaders that have a thread for each voxel to be lit. After a build those
// are all that have rows, in Places. After an edit they are the items of the list Relit.
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(4, Places, 2, uvec2) // each row's voxel, packed as a fragment's brick is
INPUT(5, Lights, 4, uvec4)
INPUT_LIST(6, Relit)       // a voxel, packed likewise, and its row

// The voxel that a thread lights.
struct Receiver {
    bool exists;
    ivec3 voxel;
    uint row;
    uint slot; // in Shadows
};

Receiver ownReceiver() {
    if (HAS(FROM_LIST)) {
        uvec2 span = spanOfRelit(gl_WorkGroupID.y);
        uint index = span.x + gl_GlobalInvocationID.x;
        bool exists = index < span.y;
        uvec4 item = readRelit(exists ? index : 0u);
        return Receiver(exists, brickOf(item), item.z, index);
    }
    // The dispatch covers args.summed rows, after the first args.skipped. If the rows overflowed,
    // no thread has one, since the frame is then done again.
    uint rows = state.rows[args.counter];
    uint row = args.skipped + threadIndex();
    bool exists = rows <= args.rows && threadIndex() < args.summed && row < rows;
    return Receiver(exists, brickOf(readPlaces(exists ? row : 0u).xyxy), row, row);
}

// Shadows has a bit for each receiver and light, which is set if the light reaches the voxel.
// These give the place of that bit.
uint shadowWord(Receiver receiver, uint light) {
    uint wordsAReceiver = (args.lights + 31u) / 32u;
    return receiver.slot * wordsAReceiver + light / 32u;
}

uint shadowBit(uint light) { return light % 32u; }

Light readLight(uint index) {
    uint at = index * LIGHT_ITEMS;
    uvec4 directionAndKind = readLights(at + 1u);
    vec4 positionAndRange = uintBitsToFloat(readLights(at));
    vec4 powerAndConeScale = uintBitsToFloat(readLights(at + 2u));
    uvec4 voxelAndConeOffset = readLights(at + 3u);
    return Light(positionAndRange.xyz, positionAndRange.w,
                 uintBitsToFloat(directionAndKind.xyz), directionAndKind.w,
                 powerAndConeScale.xyz, powerAndConeScale.w,
                 ivec3(voxelAndConeOffset.xyz), uintBitsToFloat(voxelAndConeOffset.w));
}

const float INFINITELY_FAR = 1e30;

// A light as it arrives at a voxel's centre, if nothing is in its way.
struct Incident {
    vec3 toLight;
    float distance;  // INFINITELY_FAR for a directional light
    vec3 irradiance; // on a surface that faces the light
};

// The falloff with distance and angle follows KHR_lights_punctual.
Incident incidentAt(ivec3 voxel, uint index) {
    Light light = readLight(index);
    if (light.kind == LIGHT_DIRECTIONAL) {
        return Incident(-light.direction, INFINITELY_FAR, light.power);
    }

    // Whole voxels are subtracted first, so that the rounding stays the same when the grid scrolls.
    vec3 offset = vec3(light.voxel - voxel) + (light.position - 0.5);
    float away = max(length(offset), 0.5);
    float ofRange = light.range > 0.0 ? min(away / light.range, 1.0) : 0.0;
    vec3 toLight = offset / away;
    float cone = clamp(dot(light.direction, -toLight) * light.coneScale + light.coneOffset, 0.0, 1.0);
    float window = 1.0 - ofRange * ofRange * ofRange * ofRange;
    float falloff = cone * cone * window / (away * away);
    return Incident(toLight, away, light.power * falloff);
}
