// WINDOWS declares the buffer Windows, which holds items of the struct Window, and
// windowAt(index) to get one.
#define WINDOWS(slot)                                          \
    INPUT(slot, Windows, 4, ivec4)                             \
    Window windowAt(uint index) {                              \
        ivec4 first = readWindows(2u * index);                 \
        ivec4 last = readWindows(2u * index + 1u);             \
        return Window(first.xyz, uint(first.w), last.xyz, 0u); \
    }

// Where a column of a window is, in a table of the columns of all windows.
int columnIndex(Window window, ivec2 column) {
    ivec2 inWindow = column - window.first.xy;
    int width = window.last.x - window.first.x + 1;
    return int(window.firstColumn) + inWindow.x + inWindow.y * width;
}
