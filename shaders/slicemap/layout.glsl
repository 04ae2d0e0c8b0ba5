const int MOST_BIT_VOLUMES = 8;

// The variants. They start above those of the renderer, whose views read slicemaps.
const uint LOGARITHMIC = 0x100u;
const uint REFINED = 0x200u;
const uint ONLY_EXTENTS = 0x400u;
const uint MASKS_HAVE_HOLES = 0x800u;
const uint KEEPS_NORMALS = 0x1000u;

// A cube is six perspective faces, one below the other, that look along +x, -x, +y...
const uint LENS_PARALLEL = 0u;
const uint LENS_PERSPECTIVE = 1u;
const uint LENS_CUBE = 2u;

// A pixel's column is these words, and then its planes of a bit for each slice. A depth
// is the bits of a float, from the near limit. The nearest is inverted, so that 0 is none.
const uint COLUMN_NEAREST = 0u;
const uint COLUMN_FARTHEST = 1u;
const uint COLUMN_SPILLED = 2u; // the end of the bits that have moved on from a taken slice
const uint COLUMN_TALLIES = 3u;

// Each volume's tallies: the solids that the ray is in before its first slice, and its front faces.
const uint TALLY_ENTERED = 0u;
const uint TALLY_FRONTS = 1u;
const uint TALLY_WORDS = 2u;

// Places and lengths are in voxels. A depth is a distance along a pixel's ray.
struct SliceMap {
    vec3 eye;
    float near;
    vec3 right;
    float far;
    vec3 up;
    float pixel;      // its side: at a distance of 1, or anywhere if parallel
    vec3 forward;
    uint lens;
    vec4 cut;         // a normal towards what is left out, and a height along it
    vec2 centre;      // where forward is, in pixels
    ivec2 size;       // of a face
    int slices;
    float knee;       // logarithmic slices double in length over this depth
    uint stride;      // of the columns
    uint closed;      // a bit for each volume that counts its surfaces
    uint eyeMayBeIn;  // so that the solids around it must be counted from behind
    uint backNormals; // where a column has those of its nearest and farthest back face
    uvec4 planes[8];  // where it has each volume's front, back, solid and silhouette; 0 for none
};

struct SliceDraw {
    int face;
    uint volumes; // a bit for each that may be drawn
    uint batches;
};

// An instance's tag is a bit for each volume that it is in. For shadow volumes it is
// these, and above them its caster's index plus 1.
const uint TAG_RECEIVES = 1u;
const uint TAG_OCCLUDES = 2u;
const int TAG_CASTER_SHIFT = 2;

// A caster's verdict is a word of these, and a bit for each slice that needs its volume.
const uint VERDICT_LIT = 1u;
const uint VERDICT_SHADES = 2u;

// What is known of how the casters cover a pixel.
const uint COVER_CENTRE = 0u; // the least depth by which a triangle at its centre ends, inverted
const uint COVER_WHOLE = 1u;  // the least depth by which one triangle covers it all, inverted
const uint COVER_SHEET = 2u;  // the farthest depth of the triangles near the first
const uint COVER_EDGES = 3u;  // two sums over their edges, which are 0 if those all pair up
const uint COVER_WORDS = 5u;

// When culling, this word has a bit for each of 32 runs of words that holds a receiver.
const uint COLUMN_RUNS = COLUMN_SPILLED;

struct TransmittanceArgs {
    vec3 spotAxis;
    float spotInner; // cosines
    vec3 colour;
    float spotOuter;
    float transmittance;
};

struct RefractionArgs {
    float index;
    float absorption;
};

// The floor of the refraction view has so many squares along the grid's longest side.
const float FLOOR_SQUARES = 4.0;
