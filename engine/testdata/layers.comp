#version 450
// layers.voxel for 100 slices, with every address worked out by hand.
#include "render/pixel.glsl"

layout(binding = 11) readonly buffer Columns { uint columns[]; };
layout(push_constant) uniform Push { int firstRow; };

// Seven words, and then four for each plane.
const int SCENE_FRONT = 7, SCENE_BACK = 11, INNER_FRONT = 15, INNER_BACK = 19, STRIDE = 23;

int bitOf(int plane, int slice) {
    int column = ownPixel().x + (ownPixel().y - firstRow) * shot.size.x;
    return int(columns[column * STRIDE + plane + slice / 32] >> slice % 32 & 1u);
}

void main() {
    if (!inPicture()) return;
    int entered = 0, inside = 0, firstBack = 0, fronts = 0;
    for (int i = 0; i < 100; i++) {
        fronts += bitOf(INNER_FRONT, i);
        entered += bitOf(SCENE_FRONT, i) - bitOf(SCENE_BACK, i);
        inside += int(entered != 0);
        firstBack = bitOf(INNER_BACK, 99 - i) == 1 ? 99 - i : firstBack;
    }
    addSample(min(vec3(inside, firstBack, 40 * fronts) / 100.0, 1.0), NEVER);
}
