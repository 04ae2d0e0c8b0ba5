// What a fragment knows of its triangle. None of it depends on the cell.
layout(location = 0) flat VARYING ivec4 anchor; // a vertex, and the run's index
layout(location = 1) flat VARYING vec2 slope;   // of the depth
layout(location = 2) flat VARYING ivec3 slices; // the triangle's first and last, and the one being drawn
