// The start of every shader that builds a tree.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { TreeArgs args; };
