// The start of every shader that works on channels.
//
// Each voxel has a row of words, which holds its value in every channel. The shaders
// fill the rows in this order:
//
//   number.comp    gives each voxel a row
//   sort.comp      lists the pieces of the sole voxels, and later those of the shared ones
//   sole.comp      writes the row of each voxel that has one piece
//   gather.comp    adds the pieces of each shared voxel to its sums
//   resolve.comp   turns the sums into rows
//   shadow.comp    finds the lights that reach each voxel
//   light.comp     adds those lights up
//   filter.comp    makes rows for the coarser levels of detail
//
// crisp.glsl has the steps for crisp colours. The slicing methods take gather_samples.comp and
// resolve_samples.comp instead of the four from sort.comp on. cut.comp works on fragments, before
// there is a tree. After an edit, relit.comp lists the voxels to light again, and now and then
// compact.comp frees dead rows.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"
#include "srgb.glsl"
#include "direction.glsl"
#include "terms.glsl"

layout(push_constant) uniform Push { ChannelArgs args; };

// The sums have room for args.summed voxels, so the work is done in rounds. Where every row
// takes part, these two convert between a row and its index in this round. The index of a row
// from an earlier round wraps around to a large number.
uint indexInRound(uint row) { return row - args.firstRow - args.skipped; }
uint rowInRound(uint index) { return args.firstRow + args.skipped + index; }

// This thread's indices in the round, when there are rowsInUse rows or shared voxels in all.
Share shareOfRound(uint rowsInUse) {
    uint remaining = max(rowsInUse, args.skipped) - args.skipped;
    return shareOf(threadIndex(), 0u, min(args.summed, remaining), ITEMS_PER_THREAD);
}
