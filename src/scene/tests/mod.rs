//! What the readers read, value by value.

mod json;
mod table;
mod write;

use super::*;

/// Each triangle as its vertices' values, with any coefficients first.
fn shown(scene: &Scene) -> Vec<String> {
    let vertex = |vertex: &Vertex| {
        let mut words = vec![vertex.x.to_string(), vertex.y.to_string()];
        words.extend(vertex.z.iter().map(|z| format!("z={z}")));
        words.extend(vertex.w.iter().map(|w| match w {
            W::Direct(w) => format!("w={w}"),
            W::Inverse(inverse) => format!("1/w={inverse}"),
        }));
        let attributes = scene.layout.attributes.iter().zip(&vertex.attributes);
        words.extend(attributes.map(|(name, value)| format!("{name}={value}")));
        words.join(" ")
    };
    let triangle = |triangle: &Triangle| {
        let given = triangle
            .coefficients
            .as_ref()
            .map(|given| format!("{:?} {:?} ", given.edges, given.bounds.map(|b| [b.x0, b.y0, b.x1, b.y1])));
        given.unwrap_or_default() + &triangle.vertices.each_ref().map(vertex).join(" / ")
    };
    triangles(scene).iter().map(triangle).collect()
}

fn triangles(scene: &Scene) -> Vec<Triangle> {
    scene.source.triangles().unwrap().map(Result::unwrap).collect()
}

fn parse(text: &str) -> Scene {
    parse_with(text, &ReadOptions::default())
}

fn parse_with(text: &str, options: &ReadOptions) -> Scene {
    Scene::parse("scene", text, options).unwrap_or_else(|error| panic!("{error}\nin:\n{text}"))
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/input/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
