// Reads and writes the components of a channel. The shader first defines
// wordAt(index) and setWord(index, word).
//
// Here `row` is the index of a row's first word, and `channel` is a field of ChannelArgs:
// the channel's first word in a row, with IN_HALVES if its floats have 16 bits.

const uint CHANNEL_WORD_MASK = IN_HALVES - 1u;
const float LARGEST_HALF = 65504.0;

bool isInHalves(uint channel) { return (channel & IN_HALVES) != 0u; }

// Which word of a row holds a component.
uint wordOf(uint channel, uint component) {
    uint firstWord = channel & CHANNEL_WORD_MASK;
    return firstWord + (isInHalves(channel) ? component / 2u : component);
}

// A component, from the word that holds it.
float floatIn(uint word, uint channel, uint component) {
    return isInHalves(channel) ? unpackHalf2x16(word >> (16u * (component & 1u))).x : uintBitsToFloat(word);
}

vec3 vectorIn(uint row, uint channel) {
    vec3 vector;
    [[unroll]] for (uint i = 0u; i < 3u; i++) {
        vector[i] = floatIn(wordAt(row + wordOf(channel, i)), channel, i);
    }
    return vector;
}

// Writes a component, unless the channel is ABSENT. Call it for a channel's components in
// order: `pending` carries the low half of a word until its high half comes.
void setFloat(uint row, uint channel, uint component, float value, inout uint pending) {
    uint asHalf = packHalf2x16(vec2(clamp(value, -LARGEST_HALF, LARGEST_HALF), 0));
    pending = (channel & IN_HALVES) == 0u ? floatBitsToUint(value)
            : (component & 1u) == 0u ? asHalf
            : pending | (asHalf << 16);
    if (channel != ABSENT) {
        setWord(row + wordOf(channel, component), pending);
    }
}

void setVector(uint row, uint channel, vec3 vector) {
    uint pending = 0u;
    [[unroll]] for (uint i = 0u; i < 3u; i++) {
        setFloat(row, channel, i, vector[i], pending);
    }
}

// Writes an id, unless the channel is ABSENT.
void setId(uint row, uint channel, uint id) {
    if (channel != ABSENT) {
        setWord(row + channel, id);
    }
}
