// A picture is shaded in squares of SQUARE x SQUARE pixels, a workgroup each.
const int SQUARE = 8;

// The variants that every view has. A view's own start at VIEW_VARIANT.
const uint SHOW_VOXELS = 1u;
const uint SHOW_MESH = 2u;
const uint SHOW_TREE = 4u;
const uint VIEW_VARIANT = 8u;

// The variants of lit.comp, and the one of develop.comp that goes with them.
const uint LIT_ALBEDO = VIEW_VARIANT;      // voxels have an albedo channel
const uint LIT_GLOW = VIEW_VARIANT << 1;   // they have a channel of light: emissive, or the lights' result
const uint LIT_SHEET = VIEW_VARIANT << 2;  // the cutting plane is shown
const uint LIT_SMOOTH = VIEW_VARIANT << 3; // a pixel may be wider than SMOOTH_FROM voxels
const uint DEVELOP_LIT = 1u;

// The variants of mesh.vert and mesh.frag.
const uint MESH_MATERIALS = 1u;
const uint MESH_HOLES = 2u; // alpha masks are cut

// In Links, this bit marks a brick whose voxels all share its first row.
const uint SHARED_ROW = 0x80000000u;

// The camera and the stage for one sample of a picture. Positions and lengths are in
// voxels, from the grid's origin.
struct Shot {
    vec3 eye;
    float far;         // nothing in the grid is farther from the eye
    vec3 right;
    float pixel;       // a pixel's side: at a distance of 1, or anywhere if orthographic
    vec3 up;
    uint orthographic;
    vec3 forward;
    uint sampleIndex;
    vec3 low;          // low to high is the box that the cutting plane leaves
    int outlineLevel;  // the lowest level of the tree that is outlined
    vec3 high;
    float longest;     // the grid's longest side
    vec3 sky;          // the grid's axis that points up
    float ground;      // the floor's height along that axis
    vec3 sun;          // the direction towards the sun
    uint rowWords;
    vec3 cutNormal;    // towards what is cut away; 0 without a cut
    float cutHeight;   // of the cutting plane, along cutNormal
    vec2 jitter;       // of the sample, from the middle of its pixel
    ivec2 size;        // of the picture
    int firstRow;      // of the band of pixels that is being shaded
};

// Where a pixel is wider than SMOOTH_FROM voxels, light falls on the surface that the
// voxels form, and not on their faces.
const float SMOOTH_FROM = 0.5;

// The rays that roof.comp casts.
const uint ROOF_RAYS = 128u;

struct LitArgs {
    uint albedo;  // the places of two channels in a row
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
    uint channel; // its place in a row
    uint components;
    float least;  // least to most is the range of AS_NUMBERS
    float most;
};

// gauge.comp casts GAUGE_SIDE x GAUGE_SIDE rays, and sums their thicknesses as integers,
// with GAUGE_UNITS to a voxel.
const uint GAUGE_SIDE = 48u;
const float GAUGE_UNITS = 8.0;
