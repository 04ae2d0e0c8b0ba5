#version 450
// Splits each job's region into 4x4, and keeps the parts that the triangle may
// touch. Repeated, this cuts any triangle into patches with bounded work for each
// thread. A triangle above the cutoff goes to the rasterizer instead.
#include "lib/compute.glsl"
#include "triangle.glsl"
#include "job.glsl"
#include "projected.glsl"

INPUT_LIST(1, Jobs)
OUTPUT_LIST(2, Regions)
OUTPUT_LIST(3, Patches)
OUTPUT_LIST(4, Large)

void main() {
    MY_ITEM(Jobs, index);
    uvec4 job = readJobs(index);
    Projected p = project(readTriangle(job.xyz, args.dims), Box(args.first, args.last), args.dims);
    if (isEmpty(p.box)) return;

    Region region = regionOf(job);
    ivec2 origin = p.box.first.xy & ~3;
    if (region.level == WHOLE) {
        if (toFloat(p.scale) > args.cutoff * float(2 * LATTICE * LATTICE)) {
            putLarge(reserveLarge(1u), job);
            return;
        }
        ivec2 patches = (p.box.last.xy - origin) / PATCH_SIZE;
        region.level = max(findMSB(patches.x | patches.y), 0) / 2 + 1;
    }

    int level = region.level - 1, side = 1 << 2 * level;
    uint parts = squaresTouched(p, origin + region.at * PATCH_SIZE, side * PATCH_SIZE);
    if (parts == 0u) return;
    uint place = level == 0 ? reservePatches(bitCount(parts)) : reserveRegions(bitCount(parts));
    do {
        int part = findLSB(parts);
        job.w = packRegion(Region(region.at + ivec2(part & 3, part >> 2) * side, level));
        if (level == 0) putPatches(place++, job);
        else putRegions(place++, job);
        parts &= parts - 1u;
    } while (parts != 0u);
}
