// Signed 64-bit integers as (low, high) words, for devices that lack them. They
// wrap, so only a final result has to fit.
#define Int64 uvec2

Int64 widen(int a) { return Int64(a, a >> 31); }

Int64 add(Int64 a, Int64 b) {
    uint low = a.x + b.x;
    return Int64(low, a.y + b.y + uint(low < a.x));
}

Int64 sub(Int64 a, Int64 b) { return Int64(a.x - b.x, a.y - b.y - uint(a.x < b.x)); }

Int64 product(int a, int b) {
    int high, low;
    imulExtended(a, b, high, low);
    return Int64(low, high);
}

Int64 mul(Int64 a, int b) {
    // a is a signed low word plus a multiple of 2^32.
    Int64 result = product(int(a.x), b);
    result.y += (a.y + (a.x >> 31)) * uint(b);
    return result;
}

bool isNegative(Int64 a) { return int(a.y) < 0; }
bool isZero(Int64 a) { return (a.x | a.y) == 0u; }
bool less(Int64 a, Int64 b) { return isNegative(sub(a, b)); }
int signOf(Int64 a) { return int(a.y) >> 31 | int(!isZero(a)); }

Int64 choose(bool first, Int64 a, Int64 b) { return mix(b, a, bvec2(first)); }
Int64 negateIf(bool negate, Int64 a) { return choose(negate, sub(Int64(0), a), a); }

// Rounds down. The shift is from 1 to 31.
Int64 shiftRight(Int64 a, int shift) { return Int64(a.x >> shift | a.y << (32 - shift), int(a.y) >> shift); }

float toFloat(Int64 a) { return float(int(a.y + (a.x >> 31))) * 4294967296.0 + float(int(a.x)); }
