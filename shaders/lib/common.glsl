// The start of every shader.
#extension GL_EXT_control_flow_attributes : require

#include "layout.glsl"

// On lavapipe a texel fetch is several times as fast as a load from a storage
// buffer. Elsewhere it is no faster, and may not reach the whole buffer.
layout(constant_id = ID_FETCH_TEXELS) const bool FETCH_TEXELS = false;

// INPUT declares a buffer of N-word items, and readName(index) to get one.
#define INPUT(slot, Name, N, Item)                                                \
    layout(binding = slot) readonly buffer Name { Item items##Name[]; };          \
    layout(binding = slot + 16) uniform usamplerBuffer Name##Texels##N;           \
    Item read##Name(uint index) {                                                 \
        if (FETCH_TEXELS) return Item(texelFetch(Name##Texels##N, int(index)));   \
        return items##Name[index];                                                \
    }

// INPUT_LIST declares a sealed list. spanOfName(lane) is the first index of a
// lane's items for readName, and the end.
#define INPUT_LIST(slot, Name) \
    INPUT(slot, Name, 4, uvec4) \
    uvec2 spanOf##Name(uint lane) { return read##Name(lane * LANE_ITEMS).yz; }

// OUTPUT_LIST declares a list to append to: reserveName(count) returns the first
// of so many places, and putName(place, item) fills one. indexInName(place) is where
// readName will find it, if roomInName(place). ownLane() must be defined.
#define OUTPUT_LIST(slot, Name)                                                                                      \
    layout(binding = slot) buffer Name { Lane lanes##Name[LANES]; ListTally tally##Name; uvec4 items##Name[]; }; \
    uint reserve##Name(uint count) { return atomicAdd(lanes##Name[ownLane()].count, count); }                      \
    uint strideOf##Name() { return uint(items##Name.length()) / LANES; }                                            \
    bool roomIn##Name(uint place) { return place < strideOf##Name() - 1u; }                                          \
    uint indexIn##Name(uint place) {                                                                                 \
        return LIST_HEADER_ITEMS + ownLane() * strideOf##Name() + min(place, strideOf##Name() - 1u);                \
    }                                                                                                                \
    void put##Name(uint place, uvec4 item) { items##Name[indexIn##Name(place) - LIST_HEADER_ITEMS] = item; }

// What a shader does beside its main job: bits that its layout.glsl names.
layout(constant_id = ID_VARIANT) const uint VARIANT = 0u;
#define HAS(bits) ((VARIANT & (bits)) != 0u)

int min3(ivec3 v) { return min(v.x, min(v.y, v.z)); }
int max3(ivec3 v) { return max(v.x, max(v.y, v.z)); }

// The bits from first to last, none if last is less. Both are at most 30.
uint bitRange(int first, int last) { return (~0u << max(first, 0)) & ~(~0u << max(last + 1, 0)); }

// The indirect command for so many workgroups.
uvec4 dispatchOf(uint groups) {
    return uvec4(min(groups, GROUPS_A_ROW), (groups + GROUPS_A_ROW - 1u) / GROUPS_A_ROW, 1u, 0u);
}
