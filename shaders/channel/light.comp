#version 450
// Adds up the lights that reach each voxel (Gaitatzes, Mavridis and Papaioannou,
// "Two Simple Single-pass GPU methods for Multi-channel Surface Voxelization of
// Dynamic Scenes", section 4).
#include "pass.glsl"
#include "lights.glsl"

layout(binding = 0) buffer Values { uint values[]; };
INPUT(2, Shadows, 1, uint)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

const float PI = 3.14159265;
const vec3 REC709_LUMINANCE = vec3(0.2126, 0.7152, 0.0722);

// The real spherical harmonics of bands 0 and 1, in the order m = 0, -1, 0, 1.
vec4 harmonics(vec3 direction) { return vec4(0.5 / sqrt(PI), sqrt(0.75 / PI) * direction.yzx); }

// 1 if the light reaches the receiver, and else 0.
float visibilityOf(Receiver receiver, uint light) {
    return float((readShadows(shadowWord(receiver, light)) >> shadowBit(light)) & 1u);
}

void main() {
    Receiver receiver = ownReceiver();
    if (!receiver.exists) {
        return;
    }
    uint row = receiver.row * args.rowWords;
    vec3 normal = vectorIn(row, args.normal);

    vec3 irradiance = vec3(0);
    mat3x4 coefficients = mat3x4(0); // of the harmonics: a column each for red, green and blue
    for (uint light = 0u; light < args.lights; light++) {
        Incident incident = incidentAt(receiver.voxel, light);
        vec3 arriving = incident.irradiance * visibilityOf(receiver, light);
        irradiance += arriving * max(dot(normal, incident.toLight), 0.0);
        coefficients += outerProduct(harmonics(incident.toLight), arriving);
    }

    if (args.light != ABSENT) {
        vec3 albedo = toLinear(unpackUnorm4x8(wordAt(row + args.albedo)).rgb);
        vec3 reflected = albedo / PI * irradiance;
        setVector(row, args.light, reflected + vectorIn(row, args.emissive));
    }
    vec4 luminance = coefficients * REC709_LUMINANCE;
    uint pending = 0u;
    [[unroll]] for (uint i = 0u; i < 4u; i++) {
        setFloat(row, args.sh, i, luminance[i], pending);
    }
    [[unroll]] for (uint i = 0u; i < 12u; i++) {
        setFloat(row, args.shRGB, i, coefficients[i / 4u][i % 4u], pending);
    }
}
