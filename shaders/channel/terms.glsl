// The fields of a Term, which is one component of a channel, as it is read from a buffer.

uint channelOf(uvec4 term) { return term.x; }
uint componentOf(uvec4 term) { return term.y & 0xffu; }
uint typeOf(uvec4 term) { return (term.y >> 8) & 0xffu; }
uint blendOf(uvec4 term) { return term.y >> 16; }
float scaleOf(uvec4 term) { return uintBitsToFloat(term.z); }

// Floats as words that sort the same way, so that an integer maximum finds the largest.
// None of them is 0, which is what a cleared sum holds.
const uint SIGN_BIT = 1u << 31;
uint toOrdered(float x) { return floatBitsToUint(x) ^ (floatBitsToInt(x) < 0 ? ~0u : SIGN_BIT); }
float fromOrdered(uint word) { return uintBitsToFloat(word ^ (int(word) < 0 ? SIGN_BIT : ~0u)); }
