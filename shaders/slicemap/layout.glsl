const int MOST_BIT_VOLUMES = 8;

// The variants. They start above those of the renderer, whose views read slicemaps.
const uint LOGARITHMIC = 0x100u;      // slices grow with their depth
const uint REFINED = 0x200u;          // each column's slices lie between its own surfaces
const uint ONLY_EXTENTS = 0x400u;     // the draw only finds each column's nearest and farthest surface
const uint MASKS_HAVE_HOLES = 0x800u; // alpha masks are cut
const uint KEEPS_NORMALS = 0x1000u;   // the draw keeps the normals of back faces

// A cube is six perspective faces, one below the other, that look along +x, -x, +y and so on.
const uint LENS_PARALLEL = 0u;
const uint LENS_PERSPECTIVE = 1u;
const uint LENS_CUBE = 2u;

// A pixel's column is these words, and then its planes, which have a bit for each slice.
// A depth is stored as the bits of a float, counted from the near limit. The nearest
// has its bits inverted, so that atomicMax finds it, and 0 means that there is none.
const uint COLUMN_NEAREST = 0u;
const uint COLUMN_FARTHEST = 1u;
const uint COLUMN_SPILLED = 2u; // the end of the bits that have moved on from a taken slice
const uint COLUMN_TALLIES = 3u;

// Each volume's tallies.
const uint TALLY_ENTERED = 0u; // the solids that the ray is in before its first slice
const uint TALLY_FRONTS = 1u;  // the front faces
const uint TALLY_WORDS = 2u;

// Positions and lengths are in voxels. A depth is a distance along a pixel's ray.
struct SliceMap {
    vec3 eye;
    float near;
    vec3 right;
    float far;
    vec3 up;
    float pixel;      // a pixel's side: at a distance of 1, or anywhere if the lens is parallel
    vec3 forward;
    uint lens;
    vec4 cut;         // a normal towards what is left out, and a height along it
    vec2 centre;      // where forward points, in pixels
    ivec2 size;       // of a face
    int slices;
    float knee;       // logarithmic slices double in length over this depth
    uint stride;      // the words of a column
    uint closed;      // a bit for each volume that counts its surfaces
    uint eyeMayBeIn;  // the eye may be in a solid, so the solids around it are counted from behind
    uint backNormals; // where a column has the normals of its nearest and farthest back face
    uvec4 planes[8];  // where a column has each volume's front, back, solid and silhouette; 0 for none
};

struct SliceDraw {
    int face;
    uint volumes; // a bit for each that may be drawn
    uint batches;
};

// An instance's tag has a bit for each volume that it is in. For shadow volumes it has
// these bits instead, and above them its caster's index plus 1.
const uint TAG_RECEIVES = 1u;
const uint TAG_OCCLUDES = 2u;
const int TAG_CASTER_SHIFT = 2;

// A caster's verdict is a word of these bits, and then a bit for each slice that needs
// the caster's shadow volume.
const uint VERDICT_LIT = 1u;    // the light may reach it
const uint VERDICT_SHADES = 2u; // a receiver may be behind it

// What is known of how the casters cover a pixel.
const uint COVER_CENTRE = 0u; // the least depth by which a triangle at its centre ends, inverted
const uint COVER_WHOLE = 1u;  // the least depth by which one triangle covers it all, inverted
const uint COVER_SHEET = 2u;  // the farthest depth of the sheet: the triangles near the first
const uint COVER_EDGES = 3u;  // two sums over the sheet's edges, which are 0 if those all pair up
const uint COVER_WORDS = 5u;

// When culling, the receivers' plane is cut into 32 runs of words. This word of a column
// then has a bit for each run that holds a receiver.
const uint COLUMN_RUNS = COLUMN_SPILLED;

struct TransmittanceArgs {
    vec3 spotAxis;
    float spotInner;     // the cosine within which a spot light is at full strength
    vec3 colour;
    float spotOuter;     // the cosine beyond which it is dark
    float transmittance; // the share of the light that passes one blocker
};

struct RefractionArgs {
    float index;      // of refraction
    float absorption; // over the grid's longest side
};

// The squares of the refraction view's floor along the grid's longest side.
const float FLOOR_SQUARES = 4.0;
