// A sheet is where one triangle crosses some of the 4x4 columns of a stamp, within SHEET_LAYERS layers.
// surface/crossings.comp makes a chain of the sheets of each stamp, and sheets.comp makes that a run.
// A sheet is four words:
// - the index of the next sheet in its chain, or 0;
// - twice its base layer, plus 1 if the columns enter the mesh there;
// - four masks of 16 bits, in which column (i, j) is bit i + 4j. The first has the columns that cross.
//   The others have the three bits of each one's height: by how much the first layer above its
//   crossing lies above the base.
const int SHEET_LAYERS = 8;

struct Sheet {
    uint next;
    int base;
    bool enters;
    uint columns;
    uvec3 heightBits; // from the lowest
};

uvec4 packSheet(Sheet sheet) {
    uint low = sheet.columns | (sheet.heightBits.x << 16);
    uint high = sheet.heightBits.y | (sheet.heightBits.z << 16);
    return uvec4(sheet.next, 2 * sheet.base + int(sheet.enters), low, high);
}

Sheet unpackSheet(uvec4 words) {
    uvec3 heightBits = uvec3(words.z >> 16, words.w & 0xffffu, words.w >> 16);
    return Sheet(words.x, int(words.y) >> 1, (words.y & 1u) != 0u, words.z & 0xffffu, heightBits);
}

// The sheets of one stamp.
struct Run {
    uint first;
    uint count;
    uint inFirstColumn; // how many of them cross the stamp's first column. Those come first.
};

const int RUN_COUNT_BITS = 18;

uvec2 packRun(Run run) { return uvec2(run.first, run.count | (run.inFirstColumn << RUN_COUNT_BITS)); }
Run unpackRun(uvec2 words) { return Run(words.x, words.y & ((1u << RUN_COUNT_BITS) - 1u), words.y >> RUN_COUNT_BITS); }
