// The texture coordinates and the colour of each vertex. An item is two floats for the
// coordinates, then four 16-bit numbers for the colour. The coordinates are in the vertex's
// chart of the base texture: see texture.glsl.
INPUT(8, Corners, 4, uvec4)
INPUT(15, Charts, 1, uint)

vec2 uvIn(uvec4 corner) { return uintBitsToFloat(corner.xy); }
vec4 colourIn(uvec4 corner) { return vec4(unpackUnorm2x16(corner.z), unpackUnorm2x16(corner.w)); }
