// The pool, for the shaders that allocate from it.
layout(binding = 2) buffer PoolOut { uvec2 cells[]; };
layout(binding = 3) buffer State { TreeState state; };

// Allocates `count` cells, and returns the address of the first, or 0 if there is no room.
uint allocateCells(uint count) {
    uint first = atomicAdd(state.taken, count);
    bool fits = first + count <= args.capacity;
    return fits ? args.start + first : 0u;
}
