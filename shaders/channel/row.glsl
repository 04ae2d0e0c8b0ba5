// The components of a channel, in the row that starts at a word. The shader defines
// wordAt(index) and setWord(index, word).

uint wordOf(uint channel, uint component) { return (channel & 0xffffu) + ((channel & IN_HALVES) != 0u ? component / 2u : component); }

float floatIn(uint word, uint channel, uint component) {
    return (channel & IN_HALVES) != 0u ? unpackHalf2x16(word >> 16u * (component & 1u)).x : uintBitsToFloat(word);
}

vec3 vectorIn(uint row, uint channel) {
    vec3 v;
    [[unroll]] for (uint i = 0u; i < 3u; i++) v[i] = floatIn(wordAt(row + wordOf(channel, i)), channel, i);
    return v;
}

// Writes a channel's components in order. `pending` carries the half of a word.
void setFloat(uint row, uint channel, uint component, float value, inout uint pending) {
    uint low = packHalf2x16(vec2(clamp(value, -65504.0, 65504.0), 0));
    pending = (channel & IN_HALVES) == 0u ? floatBitsToUint(value) : (component & 1u) == 0u ? low : pending | low << 16;
    if (channel != ABSENT) setWord(row + wordOf(channel, component), pending);
}

void setVector(uint row, uint channel, vec3 v) {
    uint pending = 0u;
    [[unroll]] for (uint i = 0u; i < 3u; i++) setFloat(row, channel, i, v[i], pending);
}
