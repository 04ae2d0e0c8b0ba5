#version 450
// Writes occupancy alone.
#include "sample.glsl"

void main() {
    if (!isInSlice()) {
        discard;
    }
    occupancy = 1.0;
}
