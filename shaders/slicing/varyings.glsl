// What a fragment knows of its triangle. None of it depends on the cell. The shader
// defines VARYING as `in` or `out`.
layout(location = 0) flat VARYING ivec4 anchor; // a vertex, then the run's index
layout(location = 1) flat VARYING vec2 slope;   // the gradient of the depth
layout(location = 2) flat VARYING ivec3 slices; // the triangle's first and last, then the one being drawn
