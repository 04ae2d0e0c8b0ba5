// Reads a shared voxel's words, once all pieces have been there.
INPUT(4, Sums, 1, uint)

uvec4 wordsOf(uint slot) {
    uvec4 words;
    [[unroll]] for (uint word = 0u; word < CRISP_WORDS; word++) {
        words[word] = readSums(wordOfSlot(slot, word));
    }
    return words;
}
