// The start of every shader that builds or walks a tree. A build runs them in this order:
// - survey.comp enters the fragments' bricks in the directory;
// - flag.comp, allocate.comp and advance.comp make each level of nodes, from the root down;
// - link.comp allocates the bricks;
// - bricks.comp writes the voxels into them.
// An edit builds a tree of its windows in the same way, and graft.comp joins it to the base.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { TreeArgs args; };
