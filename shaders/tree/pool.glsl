// The pool, for the shaders that allocate from it.
layout(binding = 2) buffer PoolOut { uvec2 cells[]; };
layout(binding = 3) buffer State { TreeState state; };

// Returns the first of so many new cells, or 0 if there is no room.
uint take(uint size) {
    uint first = atomicAdd(state.taken, size);
    return first + size <= args.room ? args.start + first : 0u;
}
