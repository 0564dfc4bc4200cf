//! Compares the model with a Vulkan driver, as `docs/peer.md` describes.

mod coverage;
mod scenes;
mod values;
mod vulkan;

use rastergold::{Pipeline, Profile, Scene, Setup, Vertex};
use scenes::{SIDE, Triangle};
use vulkan::{Gpu, Screen};

/// Without a driver, the test fails.
fn open() -> Gpu {
    let gpu = Gpu::open().unwrap_or_else(|error| panic!("{error}"));
    println!("{}, {} subpixel bits", gpu.name(), gpu.subpixel_bits());
    gpu
}

fn screen(samples: u32) -> Screen {
    Screen { size: [SIDE; 2], samples }
}

/// The model's triangles under the preset `vulkan`, on the device's grid, with `changes` to its keys.
fn model(gpu: &Gpu, triangles: &[Triangle], samples: u32, changes: &[(&str, &str)]) -> Vec<Setup> {
    let mut profile = Profile::preset("vulkan").unwrap();
    profile.set("position.format", &format!("s16.{}", gpu.subpixel_bits())).unwrap();
    profile.set("state.size", &format!("{SIDE}x{SIDE}")).unwrap();
    profile.set("state.samples", &samples.to_string()).unwrap();
    profile.set("attributes.linear.mode", "linear").unwrap();
    for (key, value) in changes {
        profile.set(key, value).unwrap();
    }
    let triangles = triangles.iter().map(|triangle| {
        triangle.map(|v| Vertex::new(v.position[0], v.position[1]).z(v.z).w(v.w).attributes([v.attribute; 2]))
    });
    let pipeline =
        Pipeline::new(&profile, Scene::new(&["linear", "perspective"], triangles).unwrap()).unwrap();
    pipeline.setups().unwrap().map(Result::unwrap).collect()
}
