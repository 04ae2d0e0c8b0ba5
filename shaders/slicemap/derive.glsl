// The start of a shader that makes one plane of a volume from its others, with a thread
// for each pixel.
#include "lib/compute.glsl"
#include "columns.glsl"

layout(binding = 12) buffer ColumnsOut { uint columnsOut[]; };
layout(push_constant) uniform Push { int volume; };

ivec2 ownPixel() { return ivec2(int(threadIndex()) % map.size.x, int(threadIndex()) / map.size.x); }
