// A projected triangle on its way from raster.vert to raster.frag. The shader defines
// VARYING as `out` or `in`. firstStamp is the stamp at the canvas's first pixel, and the
// owner is the indices of the triangle's vertices.
layout(location = 0) flat VARYING ivec4 passed[8];

#ifdef IS_VERTEX
void send(Projected p, ivec2 firstStamp, uvec3 owner) {
    ivec3 clockwise = ivec3(p.clockwise);
    int clockwiseBits = clockwise.x | (clockwise.y << 1) | (clockwise.z << 2);
    passed[0] = ivec4(p.t.a, p.axis);
    passed[1] = ivec4(p.t.b, clockwiseBits);
    passed[2] = ivec4(p.t.c, 0);
    passed[3] = ivec4(p.box.first, firstStamp.x);
    passed[4] = ivec4(p.box.last, firstStamp.y);
    passed[5] = ivec4(p.slopeX, p.slopeY);
    passed[6] = ivec4(p.offset, p.scale);
    passed[7] = ivec4(owner, 0);
}
#else
Projected receivedTriangle() {
    Projected p;
    p.t = Triangle(passed[0].xyz, passed[1].xyz, passed[2].xyz);
    p.box = Box(passed[3].xyz, passed[4].xyz);
    p.axis = passed[0].w;
    p.clockwise = bvec3(passed[1].w & ivec3(1, 2, 4));
    p.slopeX = Int64(passed[5].xy);
    p.slopeY = Int64(passed[5].zw);
    p.offset = Int64(passed[6].xy);
    p.scale = Int64(passed[6].zw);
    return p;
}

ivec2 receivedFirstStamp() { return ivec2(passed[3].w, passed[4].w); }
uvec3 receivedOwner() { return uvec3(passed[7]); }

// Spreads the appends over the lanes, by triangle and by square of 16x16 pixels.
uint ownLane() {
    uint squareX = uint(gl_FragCoord.x) / 16u;
    uint squareY = uint(gl_FragCoord.y) / 16u;
    return (receivedOwner().x + squareX + squareY * 5u) % LANES;
}
#endif
