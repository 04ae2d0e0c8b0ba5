#version 450
// Notes for each caster whether the light may reach it, and the slices behind it that
// hold receivers (Eisemann and Décoret, section 2).
#include "touch.glsl"

const float NEVER_DARK = 1e30;

// The depth beyond which no light passes anywhere in the pixel: behind one triangle that
// covers all of it, or behind a sheet whose edges all pair up.
float darkFrom() {
    uint at = ownCover();
    uint whole = readCovers(at + COVER_WHOLE);
    uint sheet = readCovers(at + COVER_SHEET);
    bool seamless = sheet != 0u && (readCovers(at + COVER_EDGES) | readCovers(at + COVER_EDGES + 1u)) == 0u;
    float behindWhole = whole != 0u ? depthIn(~whole) : NEVER_DARK;
    float behindSheet = seamless ? depthIn(sheet) : NEVER_DARK;
    return min(behindWhole, behindSheet);
}

// Most fragments have nothing new to tell, and a stale read only costs an atomic.
void addToVerdict(uint at, uint bits) {
    uint newBits = bits & ~readVerdicts(at);
    if (newBits != 0u) {
        atomicOr(verdicts[at], bits);
    }
}

void main() {
    Touch touch = ownTouch();
    if (!touch.any) {
        return;
    }
    uint verdict = ownVerdict();
    uint receivers = ownColumn() + map.planes[RECEIVERS_VOLUME][FRONT_PLANE];
    int first = ownSlice(touch.near);
    uint runs = readColumns(ownColumn() + COLUMN_RUNS) & (~0u << runOfWord(wordOfSlice(first)));

    // One loop takes each word of each run that holds a receiver.
    uint shaded = 0u;
    int wordInRun = 0;
    while (runs != 0u) {
        int word = min(findLSB(runs) * wordsARun() + wordInRun, planeWords() - 1);
        uint bits = readColumns(receivers + uint(word)) & bitsFrom(first, word);
        addToVerdict(neededSlicesAt(verdict, word), bits);
        shaded |= bits;

        bool runIsDone = wordInRun + 1 == wordsARun();
        runs &= runIsDone ? runs - 1u : runs; // which clears the lowest bit
        wordInRun = runIsDone ? 0 : wordInRun + 1;
    }

    uint lit = touch.near <= darkFrom() ? VERDICT_LIT : 0u;
    uint shades = shaded != 0u ? VERDICT_SHADES : 0u;
    addToVerdict(verdict, lit | shades);
}
