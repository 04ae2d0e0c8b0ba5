// Signed 64-bit integers, for devices that lack them: x is the low word and y the high.
// They wrap, so only a final result has to fit.
#define Int64 uvec2

Int64 widen(int a) { return Int64(a, a >> 31); }

Int64 add(Int64 a, Int64 b) {
    uint low = a.x + b.x;
    bool carries = low < a.x;
    return Int64(low, a.y + b.y + uint(carries));
}

Int64 sub(Int64 a, Int64 b) {
    bool borrows = a.x < b.x;
    return Int64(a.x - b.x, a.y - b.y - uint(borrows));
}

// a * b, which always fits.
Int64 product(int a, int b) {
    int high, low;
    imulExtended(a, b, high, low);
    return Int64(low, high);
}

Int64 mul(Int64 a, int b) {
    // a is signedLow + 2^32 * high. A low word that reads as negative is 2^32 too small,
    // so the high word makes up for it.
    int signedLow = int(a.x);
    uint high = a.y + (a.x >> 31);
    Int64 result = product(signedLow, b);
    result.y += high * uint(b);
    return result;
}

bool isNegative(Int64 a) { return int(a.y) < 0; }
bool isZero(Int64 a) { return (a.x | a.y) == 0u; }

// Whether a < b. Their difference must fit.
bool less(Int64 a, Int64 b) { return isNegative(sub(a, b)); }

// -1, 0 or 1.
int signOf(Int64 a) {
    int onesIfNegative = int(a.y) >> 31;
    return onesIfNegative | int(!isZero(a));
}

// first ? a : b, without a branch.
Int64 choose(bool first, Int64 a, Int64 b) { return mix(b, a, bvec2(first)); }
Int64 negateIf(bool negate, Int64 a) { return choose(negate, sub(Int64(0), a), a); }

// a / 2^shift, rounded down. The shift is from 1 to 31.
Int64 shiftRight(Int64 a, int shift) {
    uint low = (a.x >> shift) | (a.y << (32 - shift));
    int high = int(a.y) >> shift;
    return Int64(low, high);
}

// It splits a as mul does, so that a small negative number keeps its precision.
float toFloat(Int64 a) {
    const float highUnit = 4294967296.0; // 2^32
    int signedLow = int(a.x);
    int high = int(a.y + (a.x >> 31));
    return float(high) * highUnit + float(signedLow);
}
