// The start of every compute shader.
//
// Three habits here are for lavapipe.
// - It runs both sides of every branch, and a loop's body once more than a test at
//   the top allows. So each kind of work has its own shader, and short loops test
//   at the bottom.
// - A loop whose values are used after it must test at the top: in version 22.3,
//   lanes that are still looping overwrite the values of those that have left.
// - It ends all of an invocation's loops after 65,535 iterations in total, so each
//   invocation's work is bounded.
#include "common.glsl"

layout(local_size_x_id = ID_GROUP_SIZE) in;

uint groupIndex() { return gl_WorkGroupID.x + gl_WorkGroupID.y * GROUPS_A_ROW; }
uint threadIndex() { return groupIndex() * gl_WorkGroupSize.x + gl_LocalInvocationID.x; }

// A CPU driver wants few threads with much to do, and a GPU the opposite. At most 32.
layout(constant_id = ID_ITEMS_A_THREAD) const uint ITEMS_A_THREAD = 4u;

uint ownShard() { return (gl_WorkGroupID.x + gl_WorkGroupID.y) % SHARDS; }

// A dispatch over a list has a row of workgroups for each shard. MY_ITEMS is this
// thread's first index, and the end.
uvec2 shareOf(uvec2 span, uint each) {
    uint first = span.x + gl_GlobalInvocationID.x * each;
    return uvec2(first, min(first + each, span.y));
}
#define MY_ITEMS(Name, each) shareOf(spanOf##Name(gl_WorkGroupID.y), each)
