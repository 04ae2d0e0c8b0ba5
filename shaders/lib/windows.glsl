// WINDOWS declares the buffer Windows, which holds items of the struct Window, and
// windowAt(index) to get one.
#define WINDOWS(slot)                                          \
    INPUT(slot, Windows, 4, ivec4)                             \
    Window windowAt(uint index) {                              \
        ivec4 first = readWindows(2u * index);                 \
        ivec4 last = readWindows(2u * index + 1u);             \
        return Window(first.xyz, uint(first.w), last.xyz, 0u); \
    }

// Where the stamp of a column of a window is, in a table of the stamps of all windows.
int stampIndex(Window window, ivec2 column) {
    ivec2 inWindow = (column - window.first.xy) >> 2;
    int width = ((window.last.x - window.first.x) >> 2) + 1;
    return int(window.firstStamp) + inWindow.x + inWindow.y * width;
}
