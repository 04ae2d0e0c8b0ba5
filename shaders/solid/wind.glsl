// The start of the shaders that fill by the winding number, which is the signed count of the crossings
// below a voxel. This is the XOR of bit columns in Eisemann and Décoret, "Fast Scene Voxelization and
// Applications", on sparse blocks, and with signs.
#include "pass.glsl"
#include "lib/windows.glsl"
#include "lib/crossings.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer PoolOut { uint words[]; };
INPUT(4, Runs, 2, uvec2)
INPUT(5, Sheets, 4, uvec4)
WINDOWS(6)

Window windowOf(uvec4 block) {
    Window window = Window(args.first, 0u, args.last, 0u);
    if (HAS(BY_WINDOWS)) {
        window = windowAt(windowIndexOf(block));
    }
    return window;
}

Run runAt(Window window, ivec2 column) { return unpackRun(readRuns(stampIndex(window, column))); }

// One of the first `count` sheets of a run. Beyond those, it is a sheet without columns.
Sheet sheetOf(Run run, uint count, uint index) {
    Sheet sheet = unpackSheet(readSheets(run.first + (index < count ? index : 0u)));
    sheet.columns = index < count ? sheet.columns : 0u;
    return sheet;
}
