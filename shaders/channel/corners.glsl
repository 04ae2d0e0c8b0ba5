// The texture coordinates and the colour of each vertex. An item is two floats for
// the coordinates, then four 16-bit numbers for the colour.
INPUT(8, Corners, 4, uvec4)

vec2 uvIn(uvec4 corner) { return uintBitsToFloat(corner.xy); }
vec4 colourIn(uvec4 corner) { return vec4(unpackUnorm2x16(corner.z), unpackUnorm2x16(corner.w)); }
