// The layer that a projected triangle's plane is in, at a column. That is a division of
// 64-bit integers, which no shader does: floats guess the quotient, and the exact
// remainder says whether the guess was right.

// A height of the plane: layer + remainder / scale, with 0 <= remainder < scale.
struct Depth {
    int layer;
    Int64 remainder;
};

// The Depth for layer + remainder / scale, where -scale <= remainder < 2 * scale.
Depth carry(int layer, Int64 remainder, Int64 scale) {
    Int64 excess = sub(remainder, scale);
    bool under = isNegative(remainder);
    bool over = !isNegative(excess);
    Int64 raised = choose(under, add(remainder, scale), remainder);
    return Depth(layer + int(over) - int(under), choose(over, excess, raised));
}

// The depth one column on from `depth`, along an axis with this slope.
Depth stepped(Depth depth, Int64 slope, Int64 scale) {
    return carry(depth.layer, add(depth.remainder, slope), scale);
}

// What is left of the plane's height, times the scale, when `guess` layers are taken
// away. Both `column` and `guess` are counted from the anchor. The terms may wrap, but
// the result is exact, because a good guess makes it small.
Int64 remainderAt(Projected p, ivec2 column, int guess) {
    Int64 rise = add(mul(p.slopeX, column.x), mul(p.slopeY, column.y));
    Int64 height = add(rise, p.offset);
    return sub(height, mul(p.scale, guess));
}
