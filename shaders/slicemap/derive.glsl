// The start of a shader that makes one plane of a volume from its other planes, with a
// thread for each pixel.
#include "lib/compute.glsl"
#include "columns.glsl"
#include "planes.glsl"

layout(binding = 12) buffer ColumnsOut { uint columnsOut[]; };
layout(push_constant) uniform Push { int volume; };

// Its y may lie beyond the map.
ivec2 ownPixel() { return ivec2(int(threadIndex()) % map.size.x, int(threadIndex()) / map.size.x); }
