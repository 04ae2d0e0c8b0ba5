OUTPUT_LIST(2, Fragments)

void appendTile(Tile tile, int axis) {
    uint bricks = bricksOf(tile);
    if (bricks == 0u) return;
    uint place = reserveFragments(bitCount(bricks));
    do {
        putFragments(place++, fragmentOf(tile, findLSB(bricks), axis));
        bricks &= bricks - 1u;
    } while (bricks != 0u);
}
