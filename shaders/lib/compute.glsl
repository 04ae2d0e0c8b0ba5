// The start of every compute shader.
//
// lavapipe runs both sides of every branch, and the body of a loop once more than
// its test at the top allows. That is why hot loops test at the bottom, and why
// each kind of work has its own shader. It also ends all of an invocation's loops
// after 65,535 iterations in total, so each invocation's work is bounded.
#include "common.glsl"

layout(local_size_x_id = ID_GROUP_SIZE) in;

uint groupIndex() { return gl_WorkGroupID.x + gl_WorkGroupID.y * GROUPS_A_ROW; }
uint threadIndex() { return groupIndex() * gl_WorkGroupSize.x + gl_LocalInvocationID.x; }
