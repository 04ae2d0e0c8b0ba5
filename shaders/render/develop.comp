#version 450
// Turns the film into sRGB bytes.
#include "pixel.glsl"

INPUT(3, Exposed, 4, uvec4) // the film again, for fetching
INPUT(7, Ambient, 4, uvec4)
layout(binding = 4) writeonly buffer Picture { uint picture[]; };

vec4 filmAt(ivec2 pixel) { return uintBitsToFloat(readExposed(indexOf(pixel))); }
vec4 ambientAt(ivec2 pixel) { return uintBitsToFloat(readAmbient(indexOf(pixel))); }

// The share of the sky that arrives, over the 3x3 pixels that have shared out its
// directions, less those that see something else.
float openness(float t) {
    vec2 sum = vec2(0);
    [[unroll]] for (int i = 0; i < 9; i++) {
        ivec2 pixel = clamp(ownPixel() + ivec2(i % 3, i / 3) - 1, ivec2(0), shot.size - 1);
        float weight = abs(filmAt(pixel).w - t) < 24.0 * footprintAt(t) + 1.0 ? 1.0 : 0.02;
        sum += weight * vec2(ambientAt(pixel).w, 1);
    }
    return sum.x / sum.y;
}

void main() {
    if (!inPicture()) return;
    vec4 own = filmAt(ownPixel());
    vec3 colour = HAS(DEVELOP_LIT) ? shoulder(own.rgb + ambientAt(ownPixel()).rgb * openness(own.w)) : own.rgb;
    picture[indexOf(ownPixel())] = packUnorm4x8(vec4(toSRGB(colour), 1));
}
