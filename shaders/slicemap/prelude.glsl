// What every voxel shader starts with. internal/voxelshader turns the keywords of a
// user's shader into the names here.
//
// The user's code is compiled together with this file and all that it includes. So keep
// their global names, and add none that a user might have chosen.
#include "render/pixel.glsl"
#include "columns.glsl"

// The slicemap covers a band of the picture, which starts at this row.
layout(push_constant) uniform Push { int vxFirstRow; };

Column vxColumn;
vec3 vxColor;
float vxUnit = 1.0 / shot.longest; // from voxels to shares of the grid's longest side

void vxOpen() {
    vxColumn = openColumn(ownPixel() - ivec2(0, vxFirstRow), 0);
    vxColor = backdrop();
}

uint vxWordAt(uint plane, int word) { return readColumns(vxColumn.at + plane + uint(word)); }
int vxBit(uint plane, int slice) { return bitAt(vxColumn, plane, slice); }
int vxEntered(int volume) { return int(tallyOf(vxColumn, volume, TALLY_ENTERED)); }
float vxDepth(float slice) { return (startOf(vxColumn.ruler, slice) - map.near) * vxUnit; }

float vxLength(float slice) {
    return HAS(LOGARITHMIC) ? vxDepth(slice + 1.0) - vxDepth(slice) : vxColumn.ruler.step * vxUnit;
}
