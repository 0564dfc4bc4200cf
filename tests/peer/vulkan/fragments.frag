#version 450

layout(location = 0) flat in uint triangle;
layout(location = 1) smooth in float perspective;
layout(location = 2) noperspective in float linear;

// `total` counts every fragment. `records` keeps those that fit, as fragments.rs reads them.
layout(std430, binding = 0) buffer Log {
    uint total;
    uint records[][7];
};

void main() {
    if (!gl_HelperInvocation) {
        uint slot = atomicAdd(total, 1u);
        if (slot < uint(records.length())) {
            uvec2 pixel = uvec2(gl_FragCoord.xy);
            uvec3 bits = floatBitsToUint(vec3(gl_FragCoord.z, linear, perspective));
            records[slot] = uint[7](triangle, pixel.x, pixel.y, uint(gl_SampleMaskIn[0]), bits.x, bits.y, bits.z);
        }
    }
}
