// The start of every compute shader.
//
// The shaders have three habits for the sake of lavapipe, Mesa's CPU driver.
// - It runs both sides of every branch, and a loop's body once more than a test at
//   the top allows. So each kind of work has its own shader, and short loops test
//   at the bottom.
// - A loop whose values are used after it must test at the top: in version 22.3,
//   threads that are still looping overwrite the values of those that have left.
// - It ends all of an invocation's loops after 65,535 iterations in total, so each
//   invocation's work is bounded.
//
// SwiftShader takes minutes to compile a shader with hundreds of unrolled loads and
// branches, so those stay loops.
#include "common.glsl"

layout(local_size_x_id = ID_GROUP_SIZE) in;

uint groupIndex() { return gl_WorkGroupID.x + gl_WorkGroupID.y * GROUPS_PER_ROW; }
uint threadIndex() { return groupIndex() * gl_WorkGroupSize.x + gl_LocalInvocationID.x; }

// A CPU driver wants few threads with much to do, and a GPU the opposite.
layout(constant_id = ID_ITEMS_PER_THREAD) const uint ITEMS_PER_THREAD = 4u;

// The lane of an output list that this thread appends to.
uint ownLane() { return (gl_WorkGroupID.x + gl_WorkGroupID.y) % LANES; }

// A thread's items: first, first + STRIP, and so on, up to but not including end. So the
// threads of a strip walk one stretch of memory together, which suits every kind of cache.
struct Share {
    uint first, end;
};

// A thread's share of the items from first up to end, if every thread takes `each` of them.
Share shareOf(uint thread, uint first, uint end, uint each) {
    uint firstThreadOfStrip = thread & ~(STRIP - 1u);
    first += firstThreadOfStrip * each + thread % STRIP;
    return Share(first, min(first + STRIP * each, end));
}

// A dispatch over a list has a row of workgroups for each lane. This returns the calling
// thread's share of its lane, whose items are in `span`.
Share shareOf(uvec2 span, uint each) { return shareOf(gl_GlobalInvocationID.x, span.x, span.y, each); }

// MY_ITEMS is this thread's Share of the list Name, at `each` items a thread.
#define MY_ITEMS(Name, each) shareOf(spanOf##Name(gl_WorkGroupID.y), each)

// MY_ITEM declares `index` as this thread's one item of the list Name, and `span` as the
// items of its lane. If the thread has no item, it returns from the calling function.
#define MY_ITEM(Name, index)                       \
    uvec2 span = spanOf##Name(gl_WorkGroupID.y);   \
    uint index = span.x + gl_GlobalInvocationID.x; \
    if (index >= span.y) return
