// The start of every shader.
#extension GL_EXT_control_flow_attributes : require

#include "layout.glsl"

// On lavapipe a texel fetch is several times as fast as a load from a storage
// buffer. Elsewhere it is no faster, and may not reach the whole buffer.
layout(constant_id = ID_FETCH_TEXELS) const bool FETCH_TEXELS = false;

// INPUT declares a read-only buffer of items of type Item, each N words long, and
// readName(index) to get one. The buffer is bound twice: for storage at `slot`, and for
// texels 16 bindings later. The host pairs the two by their names.
#define INPUT(slot, Name, N, Item)                                       \
    layout(binding = slot) readonly buffer Name { Item items##Name[]; }; \
    layout(binding = slot + 16) uniform usamplerBuffer Name##Texels##N;  \
    Item read##Name(uint index) {                                        \
        if (FETCH_TEXELS) {                                              \
            return Item(texelFetch(Name##Texels##N, int(index)));        \
        }                                                                \
        return items##Name[index];                                       \
    }

// INPUT_LIST declares a sealed list to read. spanOfName(lane) returns Lane.first and
// Lane.end: the range of indices at which readName finds that lane's items.
#define INPUT_LIST(slot, Name)  \
    INPUT(slot, Name, 4, uvec4) \
    uvec2 spanOf##Name(uint lane) { return read##Name(lane * LANE_ITEMS).yz; }

// OUTPUT_LIST declares a list to append to. A thread appends to the lane ownLane(), which
// the shader must define first. A place is a position in that lane.
// - reserveName(count) reserves `count` places, and returns the first.
// - putName(place, item) fills a place. If the lane is full, the item goes to its spare one.
// - roomInName(place) says whether the lane is long enough for a place.
// - indexInName(place) is where readName will find the item, if there was room.
// - strideOfName() is the length of a lane, with its spare item.
#define OUTPUT_LIST(slot, Name)                                                               \
    layout(binding = slot) buffer Name {                                                      \
        Lane lanes##Name[LANES];                                                              \
        ListTally tally##Name;                                                                \
        uvec4 items##Name[];                                                                  \
    };                                                                                        \
    uint reserve##Name(uint count) { return atomicAdd(lanes##Name[ownLane()].count, count); } \
    uint strideOf##Name() { return uint(items##Name.length()) / LANES; }                      \
    bool roomIn##Name(uint place) { return place < strideOf##Name() - 1u; }                   \
    uint indexIn##Name(uint place) {                                                          \
        uint laneStart = LIST_HEADER_ITEMS + ownLane() * strideOf##Name();                    \
        uint spare = strideOf##Name() - 1u;                                                   \
        return laneStart + min(place, spare);                                                 \
    }                                                                                         \
    void put##Name(uint place, uvec4 item) {                                                  \
        items##Name[indexIn##Name(place) - LIST_HEADER_ITEMS] = item;                         \
    }

// What a shader does beside its main job: bits that its layout.glsl names.
layout(constant_id = ID_VARIANT) const uint VARIANT = 0u;
#define HAS(bits) ((VARIANT & (bits)) != 0u)

int min3(ivec3 v) { return min(v.x, min(v.y, v.z)); }
int max3(ivec3 v) { return max(v.x, max(v.y, v.z)); }
float max3(vec3 v) { return max(v.x, max(v.y, v.z)); }

// The nearest integer, for a magnitude below 2^22. lavapipe 25 converts floats one thread at a time,
// which takes 25 times as long as this. The sum has no bits left for a fraction, so its low bits are the integer.
// A device may also round the sum toward zero, which code that must be exact allows for.
const float NO_FRACTION = 12582912.0; // 1.5 * 2^23
int roundToInt(float x) { return floatBitsToInt(x + NO_FRACTION) - floatBitsToInt(NO_FRACTION); }
ivec2 roundToInt(vec2 v) { return ivec2(roundToInt(v.x), roundToInt(v.y)); }
ivec3 roundToInt(vec3 v) { return ivec3(roundToInt(v.xy), roundToInt(v.z)); }
ivec4 roundToInt(vec4 v) { return ivec4(roundToInt(v.xy), roundToInt(v.zw)); }

// The bits from first to last, or none if last is less than first. Either may be
// negative, and neither may exceed 30.
uint bitRange(int first, int last) {
    uint fromFirst = ~0u << max(first, 0);
    uint afterLast = ~0u << max(last + 1, 0);
    return fromFirst & ~afterLast;
}

// The indirect command that dispatches at least `groups` workgroups, in rows.
uvec4 dispatchOf(uint groups) {
    uint width = min(groups, GROUPS_PER_ROW);
    uint rows = (groups + GROUPS_PER_ROW - 1u) / GROUPS_PER_ROW;
    return uvec4(width, rows, 1u, 0u);
}
