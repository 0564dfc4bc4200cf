#version 450

layout(location = 0) in vec4 clip_position;
layout(location = 1) in float value;

layout(location = 0) flat out uint triangle;
layout(location = 1) smooth out float perspective;
layout(location = 2) noperspective out float linear;

void main() {
    gl_Position = clip_position;
    triangle = uint(gl_VertexIndex) / 3u;
    perspective = value;
    linear = value;
}
