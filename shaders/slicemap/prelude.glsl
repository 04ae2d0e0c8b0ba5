// What every voxel shader starts with. The generator turns keywords into the names here.
#include "render/pixel.glsl"
#include "columns.glsl"

layout(push_constant) uniform Push { int vxFirstRow; }; // of the picture, in the slicemap's first

Column vxColumn;
vec3 vxColor;
float vxUnit = 1.0 / shot.longest;

void vxOpen() {
    vxColumn = openColumn(ownPixel() - ivec2(0, vxFirstRow), 0);
    vxColor = backdrop();
}

uint vxWordAt(uint plane, int word) { return readColumns(vxColumn.at + plane + uint(word)); }
int vxBit(uint plane, int slice) { return bitAt(vxColumn, plane, slice); }
int vxEntered(int volume) { return int(tallyOf(vxColumn, volume, TALLY_ENTERED)); }
float vxDepth(float slice) { return (startOf(vxColumn.ruler, slice) - map.near) * vxUnit; }
float vxLength(float slice) { return HAS(LOGARITHMIC) ? vxDepth(slice + 1.0) - vxDepth(slice) : vxColumn.ruler.step * vxUnit; }
