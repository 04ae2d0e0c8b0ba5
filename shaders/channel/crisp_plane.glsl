// The plane of a piece, and how the main piece's is kept in one word.

struct Plane {
    vec3 normal;  // of unit length, or 0 for a triangle without an area
    float height; // over the voxel's centre, along the normal
    float aside;  // by which the triangle misses lying over the centre
};

// From the lowest bit up, a packed plane has its normal, the sign of its height, how low that is, how
// little it lies aside, and two flags. So the largest word is that of the main piece.
const int NORMAL_BITS = 7; // for each of two coordinates
const uint BELOW_CENTRE = 1u << 14;
const int HEIGHT_SHIFT = 15;
const uint HEIGHT_STEPS = 1023u;
const int ASIDE_SHIFT = 25;
const uint ASIDE_STEPS = 31u;
const uint HAS_AREA = 1u << 30;
const uint IS_VISIBLE = 1u << 31; // it is at least half opaque

const float HALF_DIAGONAL = 0.87; // no point of a voxel is farther from its centre
const float HEIGHT_STEP = HALF_DIAGONAL / float(HEIGHT_STEPS);
const float ASIDE_STEP = HALF_DIAGONAL / float(ASIDE_STEPS);

// The part of a step up to which a piece counts as lying over the centre.
const float ASIDE_SLACK = 0.1;

// The plane of a triangle with this normal, of any length. `foot` is counted from the voxel's centre.
Plane planeOf(vec3 normal, vec3 foot) {
    normal *= inversesqrt(max(dot(normal, normal), 1e-30));
    float height = dot(normal, foot);
    float aside = length(foot - height * normal);
    return Plane(normal, clamp(height, -HALF_DIAGONAL, HALF_DIAGONAL), min(aside, HALF_DIAGONAL));
}

uint packPlane(Plane plane, bool isVisible) {
    int height = roundToInt(abs(plane.height) / HEIGHT_STEP);
    int aside = roundToInt(ceil(plane.aside / ASIDE_STEP - ASIDE_SLACK));
    uint word = packDirection(plane.normal, NORMAL_BITS);
    word |= plane.height < 0.0 ? BELOW_CENTRE : 0u;
    word |= (HEIGHT_STEPS - height) << HEIGHT_SHIFT;
    word |= (ASIDE_STEPS - aside) << ASIDE_SHIFT;
    word |= plane.normal != vec3(0) ? HAS_AREA : 0u;
    word |= isVisible ? IS_VISIBLE : 0u;
    return word;
}

// Its aside is the most that the plane may have had.
Plane unpackPlane(uint word) {
    vec3 normal = (word & HAS_AREA) != 0u ? normalize(unpackDirection(word, NORMAL_BITS)) : vec3(0);
    float height = float(int((~word >> HEIGHT_SHIFT) & HEIGHT_STEPS)) * HEIGHT_STEP;
    float aside = (float((~word >> ASIDE_SHIFT) & ASIDE_STEPS) + ASIDE_SLACK) * ASIDE_STEP;
    return Plane(normal, (word & BELOW_CENTRE) != 0u ? -height : height, aside);
}
