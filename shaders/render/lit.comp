#version 450
// Shows voxels and triangles under a sun and a sky, on a floor that only shows shadows.
// Each sample casts one ray from the eye, one to the sun and one to the sky.
#include "stage.glsl"
#include "sampling.glsl"

layout(push_constant) uniform Push { LitArgs args; };

// The sky's light if nothing were in its way, and the share of it that arrives. That
// share is noisy, so it is kept apart for develop.comp to smooth.
layout(binding = 7) buffer Ambient { vec4 ambient[]; };

INPUT(8, Roof, 1, uint) // what roof.comp counted

const vec3 SUN = vec3(0.82, 0.75, 0.63);
const vec3 SKY = vec3(0.46, 0.5, 0.58);
const vec3 BOUNCE = vec3(0.27, 0.24, 0.21); // the light from the floor
const vec3 SHEET = vec3(0.12, 0.62, 0.95);  // the cutting plane

const float FLOOR_REACH = 4.0; // the floor is drawn up to this many times shot.far
const float BRIGHTEST_GLOW = 4.0;

// What the ray from the eye meets: a voxel, the mesh, the floor, or nothing.
struct Seen {
    bool onModel; // a voxel or the mesh
    bool onFloor;
    float t;
    vec3 point;
    vec3 face;   // the geometric normal
    vec3 normal; // the shading normal
};

// How much of the sun's and of the sky's light reaches a point, from 0 to 1.
struct Visibility {
    float sun;
    float sky;
};

// A direction around the normal, distributed by the cosine law. Each pixel of a 3x3
// square takes another ninth of the directions.
vec3 skyDirection(vec3 normal) {
    ivec2 inSquare = ownPixel() % 3;
    float stratum = float(inSquare.x + 3 * inSquare.y);
    float sampleIndex = float(shot.sampleIndex);

    // A uniform point on the unit sphere, plus the normal, has that distribution.
    float height = 2.0 * (stratum + fract(0.5 + sampleIndex * R2_STEP.x)) / 9.0 - 1.0;
    float angle = FULL_TURN * fract(stratum * GOLDEN_TURN + sampleIndex * R2_STEP.y);
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    vec3 bitangent = cross(normal, tangent);
    vec2 around = sqrt(max(1.0 - height * height, 0.0)) * vec2(cos(angle), sin(angle));
    return normalize(normal * (1.01 + height) + tangent * around.x + bitangent * around.y);
}

// Darkens the rim of a voxel's face, once the face is large enough to have one.
float bevel(Hit hit) {
    // The distances to the face's edges. Adding the normal takes its own axis out.
    vec3 inward = 0.5 - abs(hit.point - vec3(hit.voxel) - 0.5) + abs(hit.normal);
    float pixel = footprintAt(hit.t);
    float rim = 1.0 - smoothstep(0.0, max(0.07, pixel), min(inward.x, min(inward.y, inward.z)));
    float pixelsAVoxel = 1.0 / pixel;
    return 1.0 - 0.22 * rim * smoothstep(3.0, 10.0, pixelsAVoxel);
}

// The faces of voxels that are smaller than a pixel would only make noise. This finds
// the slope of the surface that they form, with two short rays beside the hit.
vec3 smoothNormal(VoxkilnTree tree, Ray ray, Hit hit) {
    float pixel = footprintAt(hit.t);
    float smoothness = hit.found ? smoothstep(SMOOTH_FROM, 1.6 * SMOOTH_FROM, pixel) : 0.0;
    float radius = max(4.0, 1.5 * pixel);
    vec3 tangent = normalize(cross(ray.direction, shot.up));
    vec3 bitangent = cross(ray.direction, tangent);

    mat2x3 points = mat2x3(0); // where the probes end, from the hit
    int probes = smoothness > 0.0 ? 0 : 2;
    while (probes < 2) {
        float angle = QUARTER_TURN * float(probes) + GOLDEN_ANGLE * float(shot.sampleIndex);
        probes++;
        // A probe starts 2.5 radii before the hit, and ends as far behind it.
        vec3 beside = radius * (tangent * cos(angle) + bitangent * sin(angle) - 2.5 * ray.direction);
        Hit probe = trace(tree, Ray(hit.point + beside, ray.direction), 5.0 * radius, PROBE_STEPS);
        float depth = probe.found ? probe.t : 5.0 * radius; // a miss is a steep slope
        points = mat2x3(points[1], beside + depth * ray.direction);
    }
    vec3 normal = cross(points[1], points[0]);
    return smoothness > 0.0 ? normalize(mix(hit.normal, normalize(normal), smoothness)) : hit.normal;
}

Seen seenAlong(VoxkilnTree tree, Ray ray, Hit hit, Surfel mesh) {
    // First, and under no branch: each condition that outlives the probes' loops takes two of
    // AMD's scalar registers, and Polaris has none to spare.
    vec3 voxelNormal = HAS(LIT_SMOOTH) ? smoothNormal(tree, ray, hit) : hit.normal;

    Seen seen;
    seen.onModel = hit.found || mesh.found;
    float toFloor = (shot.ground - dot(ray.origin, shot.sky)) / dot(ray.direction, shot.sky);
    seen.onFloor = !seen.onModel && HAS(SHOW_VOXELS | SHOW_MESH) && dot(ray.direction, shot.sky) < 0.0 &&
                   toFloor > 0.0 && toFloor < FLOOR_REACH * shot.far;

    seen.t = hit.found ? hit.t
           : mesh.found ? mesh.t
           : seen.onFloor ? toFloor
           : FLOOR_REACH * shot.far;
    seen.point = hit.found ? hit.point : ray.origin + seen.t * ray.direction;
    seen.face = hit.found ? hit.normal : mesh.found ? mesh.normal : shot.sky;
    seen.normal = hit.found ? voxelNormal : seen.face;
    return seen;
}

// Casts the rays to the sun and to the sky. `facing` is the cosine towards the sun.
Visibility visibilityAt(VoxkilnTree tree, Seen seen, Hit hit, Surfel mesh, vec3 toSun, float facing) {
    // Rays leave from above what is too small to see, and from outside the voxels
    // that wrap a triangle.
    float bias = hit.found ? clamp(4.0 * footprintAt(seen.t) - 1.2, 0.02, 1.5 + footprintAt(seen.t))
               : mesh.found ? 1.8
               : 0.02;

    // Where a brick is under two pixels wide, bricks cast the shadows. The cost of a
    // picture then hardly grows with the resolution.
    const float brickDiagonal = 7.0;
    bool byBricks = HAS(LIT_SMOOTH) && footprintAt(seen.t) > 2.0 && shot.longest >= 512.0;
    int level = byBricks ? BRICK_LEVEL : VOXEL_LEVEL;
    vec3 start = seen.point + (byBricks && seen.onModel ? max(bias, brickDiagonal) : bias) * seen.normal;

    // A ray that is not needed is cast all the same, with a negative end.
    bool onSurface = seen.onModel || seen.onFloor;
    bool beyondCut = !hit.found && mesh.found && dot(seen.point, shot.cutNormal) > shot.cutHeight;
    float sunEnd = onSurface && facing > 0.0 && !beyondCut ? NEVER : -1.0;
    Hit sunBlocker = traceTo(tree, Ray(start, toSun), sunEnd, level, SHADOW_STEPS);
    float sun = sunBlocker.found ? 0.0 : 1.0;

    // Only what is near hides the sky, and the nearer the more.
    float reach = max(0.12 * shot.longest, 4.0);
    float skyEnd = onSurface ? reach : -1.0;
    Hit skyBlocker = traceTo(tree, Ray(start, skyDirection(seen.normal)), skyEnd, level, SHADOW_STEPS);
    float sky = skyBlocker.found ? 0.2 + 0.8 * skyBlocker.t * skyBlocker.t / (reach * reach) : 1.0;
    return Visibility(sun, sky);
}

struct Colours {
    vec3 albedo;
    vec3 glow;
};

// The mesh has its own albedo, but takes its glow from the voxel that it lies in.
Colours coloursAt(Seen seen, Hit hit, Surfel mesh) {
    bool needsRow = seen.onModel && HAS(LIT_ALBEDO | LIT_GLOW);
    ivec3 voxel = hit.found ? hit.voxel : ivec3(floor(seen.point));
    uint row = rowOf(Hit(needsRow, seen.t, seen.point, seen.face, voxel));
    vec3 albedo = !hit.found ? mesh.albedo : HAS(LIT_ALBEDO) ? colourAt(row, args.albedo) : CLAY;
    vec3 glow = HAS(LIT_GLOW) ? clamp(vectorAt(row, args.glow), 0.0, BRIGHTEST_GLOW) : vec3(0);

    // The faces that the cut lays open glow a little, so that no shadow hides them.
    bool onCut = hit.found && dot(seen.face, shot.cutNormal) > 0.5 &&
                 dot(seen.point, shot.cutNormal) > shot.cutHeight - 0.5;
    if (HAS(LIT_SHEET) && onCut) {
        albedo = HAS(LIT_ALBEDO) ? albedo : INSIDE;
        glow += 0.3 * albedo;
    }
    return Colours(albedo, glow);
}

// The colour and opacity of the cutting plane, if the ray meets it before `end`. It is a
// tinted sheet with a frame, a little larger than the grid.
vec4 sheetOn(Ray ray, float end) {
    const float framePixels = 1.5;
    const float frameOpacity = 0.9;
    const float tintOpacity = 0.022;
    float t = (shot.cutHeight - dot(ray.origin, shot.cutNormal)) / dot(ray.direction, shot.cutNormal);
    float pixel = footprintAt(t);
    vec3 point = ray.origin + t * ray.direction;

    // The distances to the sheet's edges. Adding NEVER takes the normal's axis out.
    vec3 inward = min(point - shot.low, shot.high - point) + 0.03 * shot.longest + abs(shot.cutNormal) * NEVER;
    float pixelsIn = min(inward.x, min(inward.y, inward.z)) / pixel;
    bool onSheet = t > 0.0 && t < end - 0.02 && pixelsIn > 0.0;
    return vec4(SHEET, onSheet ? (pixelsIn < framePixels ? frameOpacity : tintOpacity) : 0.0);
}

void main() {
    if (!inPicture()) {
        return;
    }
    VoxkilnTree tree = voxkilnOpen(SHOWN_TREE);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    Hit hit = firstVoxel(tree, ray, mesh);
    Seen seen = seenAlong(tree, ray, hit, mesh);

    // The overlays come before the lighting, which then has the scalar registers that they held.
    float end = seen.onModel ? seen.t : NEVER;
    vec4 overlays[2] = {HAS(LIT_SHEET) ? sheetOn(ray, end) : vec4(0), ownOutlines(tree, ray, end)};

    // Indoors the eye adapts, and the sun stands high enough to reach into a court.
    float indoors = smoothstep(0.6, 0.9, float(readRoof(0u)) / float(ROOF_RAYS));
    vec3 toSun = normalize(shot.sun + 1.3 * indoors * shot.sky);
    float sunStrength = args.studio * (1.0 + 1.5 * indoors);
    float skyStrength = args.studio * (1.0 + 3.2 * indoors);

    float facing = max(dot(seen.normal, toSun), 0.0);
    Visibility visible = visibilityAt(tree, seen, hit, mesh, toSun, facing);
    Colours colours = coloursAt(seen, hit, mesh);

    float shade = (hit.found ? bevel(hit) : 1.0) * (1.0 - wireframeOver(hit, mesh, ray));
    vec3 hemisphere = mix(BOUNCE, SKY, 0.5 + 0.5 * dot(seen.normal, shot.sky));
    vec3 fromSky = hemisphere * (0.9 - 0.25 * dot(seen.normal, shot.forward));
    vec3 direct = seen.onModel ? shade * (colours.albedo * SUN * (sunStrength * facing * visible.sun) + colours.glow)
                               : backdrop() * (0.1 + 0.4 * visible.sun);
    vec3 indirect = seen.onModel ? shade * colours.albedo * fromSky * skyStrength : backdrop() * 0.5;

    [[unroll]] for (int i = 0; i < 2; i++) {
        direct = mix(direct, overlays[i].rgb, overlays[i].a);
        indirect *= 1.0 - overlays[i].a;
    }
    addSample(direct, seen.t);
    uint index = indexOf(ownPixel());
    ambient[index] = meanWith(ambient[index], vec4(indirect, visible.sky));
}
