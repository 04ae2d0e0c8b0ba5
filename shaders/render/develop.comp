#version 450
// Turns the film, which holds the mean of each pixel's samples, into sRGB bytes. For the
// lit views it also smooths the ambient occlusion, and applies the tone curve.
#include "pixel.glsl"

INPUT(3, Exposed, 4, uvec4) // the film again, for fetching
INPUT(7, Ambient, 4, uvec4) // what lit.comp wrote
layout(binding = 4) writeonly buffer Picture { uint picture[]; };

// A neighbour sees another surface if its distance differs by this many pixels' widths,
// and a voxel more. It then hardly counts.
const float SAME_SURFACE_PIXELS = 24.0;
const float OTHER_SURFACE_WEIGHT = 0.02;

vec4 filmAt(ivec2 pixel) { return uintBitsToFloat(readExposed(indexOf(pixel))); }
vec4 ambientAt(ivec2 pixel) { return uintBitsToFloat(readAmbient(indexOf(pixel))); }

// The share of the sky's light that reaches the surface at the distance t. It is the mean
// over 3x3 pixels, because lit.comp spreads the sky's directions over those.
float skyVisibility(float t) {
    vec2 sumAndWeight = vec2(0);
    [[unroll]] for (int i = 0; i < 9; i++) {
        ivec2 pixel = clamp(ownPixel() + ivec2(i % 3, i / 3) - 1, ivec2(0), shot.size - 1);
        bool sameSurface = abs(filmAt(pixel).w - t) < SAME_SURFACE_PIXELS * footprintAt(t) + 1.0;
        float weight = sameSurface ? 1.0 : OTHER_SURFACE_WEIGHT;
        sumAndWeight += weight * vec2(ambientAt(pixel).w, 1);
    }
    return sumAndWeight.x / sumAndWeight.y;
}

void main() {
    if (!inPicture()) {
        return;
    }
    vec4 exposed = filmAt(ownPixel());
    vec3 colour = exposed.rgb;
    if (HAS(DEVELOP_LIT)) {
        vec3 fromSky = ambientAt(ownPixel()).rgb * skyVisibility(exposed.w);
        colour = shoulder(colour + fromSky);
    }
    picture[indexOf(ownPixel())] = packUnorm4x8(vec4(toSRGB(colour), 1));
}
