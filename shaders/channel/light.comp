#version 450
// Adds up the lights that reach each voxel (Gaitatzes, Mavridis and Papaioannou,
// "Two Simple Single-pass GPU methods for Multi-channel Surface Voxelization of
// Dynamic Scenes", section 4).
#include "pass.glsl"
#include "lamp.glsl"

layout(binding = 0) buffer Values { uint values[]; };
INPUT(2, Shadows, 1, uint)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

const float PI = 3.14159265;

// The real spherical harmonics of bands 0 and 1, in the order m = 0, -1, 0, 1.
vec4 harmonics(vec3 direction) { return vec4(0.5 / sqrt(PI), sqrt(0.75 / PI) * direction.yzx); }

void main() {
    if (!hasRow()) return;
    uint row = ownRow() * args.rowWords;
    vec3 centre = ownCentre(), normal = vectorIn(row, args.normal), irradiance = vec3(0);
    mat3x4 bands = mat3x4(0);
    for (uint light = 0u; light < args.lights; light++) {
        Beam beam = beamOf(light, centre);
        vec3 arriving = beam.light * float(readShadows(shadowWord(light)) >> light % 32u & 1u);
        irradiance += arriving * max(dot(normal, beam.toLight), 0.0);
        bands += outerProduct(harmonics(beam.toLight), arriving);
    }
    if (args.light != ABSENT) {
        vec3 albedo = toLinear(unpackUnorm4x8(wordAt(row + args.albedo)).rgb);
        setVector(row, args.light, albedo / PI * irradiance + vectorIn(row, args.emissive));
    }
    vec4 luminance = bands * vec3(0.2126, 0.7152, 0.0722);
    uint pending = 0u;
    [[unroll]] for (uint i = 0u; i < 4u; i++) setFloat(row, args.sh, i, luminance[i], pending);
    [[unroll]] for (uint i = 0u; i < 12u; i++) setFloat(row, args.shRGB, i, bands[i / 4u][i % 4u], pending);
}
