// A fragment is a brick of 4x4x4 voxels: its index in the grid, and a mask in
// which bit x + 4y + 16z is a voxel.

uvec4 makeFragment(ivec3 brick, uvec2 mask) { return uvec4(brick.x | brick.y << 16, brick.z, mask); }
uvec3 brickOf(uvec4 fragment) { return uvec3(fragment.x & 0xffffu, fragment.x >> 16, fragment.y); }
uvec2 maskOf(uvec4 fragment) { return fragment.zw; }
