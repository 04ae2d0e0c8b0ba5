// A projected triangle on its way from the vertex to the fragment shader.
layout(location = 0) flat VARYING ivec4 passed[8];

#ifdef IS_VERTEX
void pass(Projected p, ivec2 firstTile, uvec3 owner) {
    ivec3 clockwise = ivec3(p.clockwise);
    passed[0] = ivec4(p.t.a, p.axis);
    passed[1] = ivec4(p.t.b, clockwise.x | clockwise.y << 1 | clockwise.z << 2);
    passed[2] = ivec4(p.t.c, 0);
    passed[3] = ivec4(p.box.first, firstTile.x);
    passed[4] = ivec4(p.box.last, firstTile.y);
    passed[5] = ivec4(p.slopeX, p.slopeY);
    passed[6] = ivec4(p.offset, p.scale);
    passed[7] = ivec4(owner, 0);
}
#else
uvec3 owner() { return uvec3(passed[7]); }
uint ownLane() { return (owner().x + uint(gl_FragCoord.x) / 16u + uint(gl_FragCoord.y) / 16u * 5u) % LANES; }

Projected receive(out ivec2 firstTile) {
    firstTile = ivec2(passed[3].w, passed[4].w);
    return Projected(Triangle(passed[0].xyz, passed[1].xyz, passed[2].xyz), Box(passed[3].xyz, passed[4].xyz),
                     passed[0].w, bvec3(passed[1].w & ivec3(1, 2, 4)),
                     Int64(passed[5].xy), Int64(passed[5].zw), Int64(passed[6].xy), Int64(passed[6].zw));
}
#endif
