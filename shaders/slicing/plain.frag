#version 450
#include "sample.glsl"

void main() {
    if (!isInSlice()) discard;
    occupancy = 1.0;
}
