// The most cells that the mask of boxes.comp has along an axis.
const int TINT_CELLS = 128;

// The mask has a bit for each cell, with x running fastest. Lengths are in voxels.
struct TintArgs {
    vec3 low; // low to high is the box around all that is tinted; the cells start at low
    float cellSide;
    vec3 high;
    int cellsAlongX;
    int cellsAlongY;
};
