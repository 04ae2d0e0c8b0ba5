// A picture is shaded in squares of so many pixels a side, a workgroup each.
const int SQUARE = 8;

// The variants that every view has. A view's own start at VIEW_VARIANT.
const uint SHOW_VOXELS = 1u;
const uint SHOW_MESH = 2u;
const uint SHOW_TREE = 4u;
const uint VIEW_VARIANT = 8u;

// Those of the lit views, and of their development.
const uint LIT_ALBEDO = VIEW_VARIANT;
const uint LIT_GLOW = VIEW_VARIANT << 1;
const uint LIT_SHEET = VIEW_VARIANT << 2;
const uint LIT_SMOOTH = VIEW_VARIANT << 3;
const uint DEVELOP_LIT = 1u;

// Those of the mesh.
const uint MESH_MATERIALS = 1u;
const uint MESH_HOLES = 2u;

// In Links, this marks a brick whose voxels all have its first row.
const uint SHARED_ROW = 0x80000000u;

// One sample of a picture. Places and lengths are in voxels, from the grid's origin.
struct Shot {
    vec3 eye;
    float far;         // nothing in the grid is farther from the eye
    vec3 right;
    float pixel;       // its side: at a distance of 1, or anywhere if orthographic
    vec3 up;
    uint orthographic;
    vec3 forward;
    uint sampleIndex;
    vec3 low;          // the box that the cutting plane leaves
    int outlineLevel;
    vec3 high;
    float longest;     // side of the grid
    vec3 sky;          // the grid's axis that points up
    float ground;      // the floor's height along it
    vec3 sun;          // towards it
    uint rowWords;
    vec3 cutNormal;    // towards what is cut away; 0 without a cut
    float cutHeight;   // along it
    vec2 jitter;       // of the sample, from the middle of its pixel
    ivec2 size;
    int firstRow;      // of the band that is being shaded
};

// Where a pixel is wider than so many voxels, light falls on their surface and not their faces.
const float SMOOTH_FROM = 0.5;

const uint ROOF_RAYS = 128u;

struct LitArgs {
    uint albedo;  // where the channels are in a row
    uint glow;
    float studio; // the strength of the sun and the sky
};

// How the values of a channel become colours.
const uint AS_COLOUR = 0u;
const uint AS_NORMAL = 1u;
const uint AS_RADIANCE = 2u;
const uint AS_ID = 3u;
const uint AS_HARMONICS = 4u;
const uint AS_NUMBERS = 5u;

struct PaintArgs {
    uint channel;
    uint components;
    float least; // the range of AS_NUMBERS
    float most;
};

// The density is gauged on a square of rays, in whole units: so many to a voxel.
const uint GAUGE_SIDE = 48u;
const float GAUGE_UNITS = 8.0;
