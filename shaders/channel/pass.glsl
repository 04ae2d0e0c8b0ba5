// The start of every shader that works on channels.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"
#include "srgb.glsl"
#include "direction.glsl"

layout(push_constant) uniform Push { ChannelArgs args; };

// Floats as words that sort the same way, none of them 0.
uint toOrdered(float x) { return floatBitsToUint(x) ^ (floatBitsToInt(x) < 0 ? ~0u : 1u << 31); }
float fromOrdered(uint word) { return uintBitsToFloat(word ^ (int(word) < 0 ? 1u << 31 : ~0u)); }
