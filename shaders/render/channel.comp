#version 450
// Shows voxels in the colours of one channel's values.
#include "stage.glsl"

layout(push_constant) uniform Push { PaintArgs args; };

// How values become colours: one of the AS_ constants.
const uint MODE = VARIANT / VIEW_VARIANT;

const float BRIGHTEST = 100.0;               // radiance is clamped to this before it is tone-mapped
const vec3 UNLIT = vec3(0.018, 0.02, 0.026); // shows the shape of voxels that get no light

// The irradiance on a face, over pi, from the four spherical harmonic coefficients of the
// radiance that start at the component `first`.
float irradianceOf(uint row, uint first, vec3 normal) {
    // The basis functions of the two bands, convolved with the cosine lobe, over pi.
    const float band0 = 0.2820948;
    const float band1 = 0.325735;
    vec4 coefficients;
    [[unroll]] for (uint i = 0u; i < 4u; i++) {
        coefficients[i] = floatAt(row, args.channel, first + i);
    }
    return max(band0 * coefficients.x + band1 * dot(coefficients.yzw, normal.yzx), 0.0);
}

// The channel has four coefficients for grey, or four each for red, green and blue.
vec3 harmonicsColour(uint row, uint lastComponent, vec3 normal) {
    uint stride = lastComponent < 11u ? 0u : 4u;
    vec3 irradiance = vec3(irradianceOf(row, 0u, normal),
                           irradianceOf(row, stride, normal),
                           irradianceOf(row, 2u * stride, normal));
    return shoulder(min(irradiance, BRIGHTEST));
}

// A single component is shown as heat, and several as red, green and blue.
vec3 numbersColour(uint row, uint lastComponent) {
    vec3 values = vec3(floatAt(row, args.channel, 0u),
                       floatAt(row, args.channel, min(1u, lastComponent)),
                       floatAt(row, args.channel, min(2u, lastComponent)));
    vec3 inRange = clamp((values - args.least) / max(args.most - args.least, 1e-30), 0.0, 1.0);
    return lastComponent == 0u ? heat(inRange.x) : toLinear(inRange);
}

// `normal` is that of the voxel's face that is seen.
vec3 voxelColour(uint row, vec3 normal) {
    float light = plainLight(normal);
    vec3 unlit = UNLIT * light * light * light;
    uint lastComponent = args.components - 1u;
    if (MODE == AS_COLOUR) {
        return colourAt(row, args.channel);
    }
    if (MODE == AS_NORMAL) {
        return toLinear(clamp(0.5 + 0.5 * vectorAt(row, args.channel), 0.0, 1.0));
    }
    if (MODE == AS_RADIANCE) {
        return shoulder(clamp(vectorAt(row, args.channel), 0.0, BRIGHTEST) + unlit);
    }
    if (MODE == AS_ID) {
        return light * (row == NO_ROW ? INSIDE : colourOfId(wordAt(row, args.channel)));
    }
    if (MODE == AS_HARMONICS) {
        return light * harmonicsColour(row, lastComponent, normal) + unlit;
    }
    return light * numbersColour(row, lastComponent);
}

void main() {
    if (!inPicture()) {
        return;
    }
    VoxkilnTree tree = voxkilnOpen(SHOWN_TREE);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    Hit hit = firstVoxel(tree, ray, mesh);
    vec3 colour = hit.found ? voxelColour(rowOf(hit), hit.normal)
                : mesh.found ? mesh.albedo * plainLight(mesh.normal)
                : backdrop();
    float t = hit.found ? hit.t : mesh.t;

    vec4 outline = ownOutlines(tree, ray, t);
    colour *= 1.0 - wireframeOver(hit, mesh, ray);
    addSample(mix(colour, outline.rgb, outline.a), t);
}
