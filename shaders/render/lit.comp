#version 450
// Voxels and triangles under a sun and a sky, on a floor that only shows shadows.
#include "stage.glsl"

layout(push_constant) uniform Push { LitArgs args; };

// The sky's light if nothing were in its way, and the share of it that arrives. That
// share is noisy, so it is kept apart for develop.comp to smooth.
layout(binding = 7) buffer Ambient { vec4 ambient[]; };

INPUT(8, Roof, 1, uint) // what roof.comp counted

const vec3 SUN = vec3(0.82, 0.75, 0.63), SKY = vec3(0.46, 0.5, 0.58), BOUNCE = vec3(0.27, 0.24, 0.21);
const vec3 SHEET = vec3(0.12, 0.62, 0.95);

// Each 3x3 pixels share out directions that are spread by the cosine law.
vec3 skyDirection(vec3 normal) {
    ivec2 cell = ownPixel() % 3;
    float index = float(cell.x + 3 * cell.y), turn = float(shot.sampleIndex);
    float height = 2.0 * (index + fract(0.5 + turn * 0.7548777)) / 9.0 - 1.0, angle = 6.2831853 * fract(index * 0.381966 + turn * 0.5698403);
    vec3 side = normalize(cross(normal, abs(normal.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    vec2 around = sqrt(max(1.0 - height * height, 0.0)) * vec2(cos(angle), sin(angle));
    return normalize(normal * (1.01 + height) + side * around.x + cross(normal, side) * around.y);
}

// Darkens the rim of a voxel's face, once that is large enough to have one.
float bevel(Hit hit) {
    vec3 inward = 0.5 - abs(hit.point - vec3(hit.voxel) - 0.5) + abs(hit.normal);
    float pixel = footprintAt(hit.t), rim = 1.0 - smoothstep(0.0, max(0.07, pixel), min(inward.x, min(inward.y, inward.z)));
    return 1.0 - 0.22 * rim * smoothstep(3.0, 10.0, 1.0 / pixel);
}

// The faces of voxels that are smaller than a pixel would only make noise. This finds
// the slope of the surface that they form, with two short rays beside the hit.
vec3 smoothNormal(VoxkilnTree tree, Ray ray, Hit hit) {
    float pixel = footprintAt(hit.t), share = hit.found ? smoothstep(SMOOTH_FROM, 1.6 * SMOOTH_FROM, pixel) : 0.0, radius = max(4.0, 1.5 * pixel);
    vec3 side = normalize(cross(ray.direction, shot.up)), other = cross(ray.direction, side);
    mat2x3 points = mat2x3(0);
    int probes = share > 0.0 ? 0 : 2;
    while (probes < 2) {
        float angle = 1.5707963 * float(probes++) + 2.3999632 * float(shot.sampleIndex);
        vec3 beside = radius * (side * cos(angle) + other * sin(angle) - 2.5 * ray.direction);
        Hit probe = trace(tree, Ray(hit.point + beside, ray.direction), 5.0 * radius, PROBE_STEPS);
        float depth = probe.found ? probe.t : 5.0 * radius; // a miss is a steep slope
        points = mat2x3(points[1], beside + depth * ray.direction);
    }
    vec3 normal = cross(points[1], points[0]);
    return share > 0.0 ? normalize(mix(hit.normal, normalize(normal), share)) : hit.normal;
}

// The cutting plane before a distance, as a tinted sheet with a frame.
vec4 sheetOn(Ray ray, float end) {
    float t = (shot.cutHeight - dot(ray.origin, shot.cutNormal)) / dot(ray.direction, shot.cutNormal), pixel = footprintAt(t);
    vec3 point = ray.origin + t * ray.direction, inward = min(point - shot.low, shot.high - point) + 0.03 * shot.longest + abs(shot.cutNormal) * NEVER;
    float within = min(inward.x, min(inward.y, inward.z)) / pixel;
    return vec4(SHEET, t > 0.0 && t < end - 0.02 && within > 0.0 ? (within < 1.5 ? 0.9 : 0.022) : 0.0);
}

void main() {
    if (!inPicture()) return;
    VoxkilnTree tree = voxkilnOpen(0u);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    Hit hit = firstVoxel(tree, ray, mesh);
    bool onModel = hit.found || mesh.found;
    float toFloor = (shot.ground - dot(ray.origin, shot.sky)) / dot(ray.direction, shot.sky);
    bool onFloor = !onModel && HAS(SHOW_VOXELS | SHOW_MESH) && dot(ray.direction, shot.sky) < 0.0 && toFloor > 0.0 && toFloor < 4.0 * shot.far;

    float t = hit.found ? hit.t : mesh.found ? mesh.t : onFloor ? toFloor : 4.0 * shot.far;
    vec3 point = hit.found ? hit.point : ray.origin + t * ray.direction;
    vec3 face = hit.found ? hit.normal : mesh.found ? mesh.normal : shot.sky;
    vec3 normal = HAS(LIT_SMOOTH) && hit.found ? smoothNormal(tree, ray, hit) : face;

    // Rays leave from above what is too small to see, and from outside the voxels
    // that wrap a triangle.
    float lift = hit.found ? clamp(4.0 * footprintAt(t) - 1.2, 0.02, 1.5 + footprintAt(t)) : mesh.found ? 1.8 : 0.02;

    // Where a brick is under two pixels wide, bricks cast the shadows. The cost of a
    // picture then hardly grows with the resolution.
    bool byBricks = HAS(LIT_SMOOTH) && footprintAt(t) > 2.0 && shot.longest >= 512.0;
    int level = byBricks ? 0 : -1;
    vec3 start = point + (byBricks && onModel ? max(lift, 7.0) : lift) * normal;

    // Indoors the eye adapts, and the sun stands high enough to reach into a court.
    float indoors = smoothstep(0.6, 0.9, float(readRoof(0u)) / float(ROOF_RAYS));
    vec3 toSun = normalize(shot.sun + 1.3 * indoors * shot.sky);
    float facing = max(dot(normal, toSun), 0.0), reach = max(0.12 * shot.longest, 4.0);
    bool lit = onModel || onFloor, beyondCut = !hit.found && mesh.found && dot(point, shot.cutNormal) > shot.cutHeight;
    float sun = traceTo(tree, Ray(start, toSun), lit && facing > 0.0 && !beyondCut ? NEVER : -1.0, level, SHADOW_STEPS).found ? 0.0 : 1.0;
    Hit blocker = traceTo(tree, Ray(start, skyDirection(normal)), lit ? reach : -1.0, level, SHADOW_STEPS);
    float open = blocker.found ? 0.2 + 0.8 * blocker.t * blocker.t / (reach * reach) : 1.0;

    Hit place = Hit(onModel && HAS(LIT_ALBEDO | LIT_GLOW), t, point, face, hit.found ? hit.voxel : ivec3(floor(point)));
    uint row = rowOf(place);
    vec3 albedo = !hit.found ? mesh.albedo : HAS(LIT_ALBEDO) ? colourAt(row, args.albedo) : CLAY;
    vec3 glow = HAS(LIT_GLOW) ? clamp(vectorAt(row, args.glow), 0.0, 4.0) : vec3(0);
    bool onCut = hit.found && dot(face, shot.cutNormal) > 0.5 && dot(point, shot.cutNormal) > shot.cutHeight - 0.5;
    if (HAS(LIT_SHEET) && onCut) {
        albedo = HAS(LIT_ALBEDO) ? albedo : INSIDE;
        glow += 0.3 * albedo;
    }

    float shade = (hit.found ? bevel(hit) : 1.0) * (1.0 - edgesOver(hit, mesh, ray));
    vec3 fromSky = mix(BOUNCE, SKY, 0.5 + 0.5 * dot(normal, shot.sky)) * (0.9 - 0.25 * dot(normal, shot.forward));
    vec3 direct = onModel ? shade * (albedo * SUN * (args.studio * (1.0 + 1.5 * indoors) * facing * sun) + glow) : backdrop() * (0.1 + 0.4 * sun);
    vec3 indirect = onModel ? shade * albedo * fromSky * (args.studio * (1.0 + 3.2 * indoors)) : backdrop() * 0.5;

    vec4 layers[2] = {HAS(LIT_SHEET) ? sheetOn(ray, onModel ? t : NEVER) : vec4(0), ownOutlines(tree, ray, onModel ? t : NEVER)};
    [[unroll]] for (int i = 0; i < 2; i++) {
        direct = mix(direct, layers[i].rgb, layers[i].a);
        indirect *= 1.0 - layers[i].a;
    }
    addSample(direct, t);
    ambient[indexOf(ownPixel())] = meanWith(ambient[indexOf(ownPixel())], vec4(indirect, open));
}
