//! A draw whose fragment shader writes down every fragment.

use ash::vk;

use super::{Gpu, Result, Screen, commands::Commands, objects::Objects, pipeline::Recipe};

/// The words in a record of `fragments.frag`.
const RECORD: usize = 7;

/// A vertex after the viewport transform.
#[derive(Debug, Clone, Copy)]
pub struct Vertex {
    /// x and y in pixels.
    pub position: [f32; 2],
    pub z: f32,
    pub w: f32,
    pub attribute: f32,
}

/// What one run of the fragment shader saw.
#[derive(Debug, Clone, Copy)]
pub struct Fragment {
    pub triangle: u32,
    pub x: u32,
    pub y: u32,
    /// Bit s stands for sample s.
    pub mask: u32,
    pub z: f32,
    /// The attribute, interpolated on the screen.
    pub linear: f32,
    /// The attribute, corrected for perspective.
    pub perspective: f32,
}

impl Gpu {
    /// Every fragment of the triangles, in no set order. A driver may split a pixel's samples among several.
    pub fn fragments(&self, triangles: &[[Vertex; 3]], screen: Screen) -> Result<Vec<Fragment>> {
        self.require(self.features.fragment_stores_and_atomics == vk::TRUE, "fragmentStoresAndAtomics")?;
        // The first draw only learns how much room the second needs.
        let mut room = 1;
        loop {
            let log = self.log(triangles, screen, room)?;
            let (total, (records, _)) = (log[0] as usize, log[1..].as_chunks::<RECORD>());
            if let Some(records) = records.get(..total) {
                let fragments = records.iter().map(|&[triangle, x, y, mask, values @ ..]| {
                    let [z, linear, perspective] = values.map(f32::from_bits);
                    Fragment { triangle, x, y, mask, z, linear, perspective }
                });
                return Ok(fragments.collect());
            }
            room = total;
        }
    }

    /// Draws, and returns the shader's buffer: a count, then `room` records.
    fn log(&self, triangles: &[[Vertex; 3]], screen: Screen, room: usize) -> Result<Vec<u32>> {
        let words = 1 + room * RECORD;
        let fits = words <= self.properties.limits.max_storage_buffer_range as usize / 4;
        self.require(fits, &format!("a storage buffer for {room} fragments"))?;
        let mut objects = Objects::new(self);
        let usage = vk::BufferUsageFlags::STORAGE_BUFFER;
        let log = objects.buffer(&vec![0; words], usage, vk::MemoryPropertyFlags::HOST_CACHED)?;
        let recipe = Recipe {
            screen,
            // Every device has this format, and nothing is written to it.
            depth_format: vk::Format::D16_UNORM,
            depth_test: None,
            vertex_shader: include_str!("fragments.vert"),
            fragment_shader: Some(include_str!("fragments.frag")),
            inputs: &[4, 1],
            storage: Some(log.handle),
        };
        let vertices = triangles.as_flattened().iter().flat_map(|&Vertex { position, z, w, attribute }| {
            let [x, y] = screen.normalize(position);
            [x * w, y * w, z * w, w, attribute]
        });
        // SAFETY: `objects` owns the log, the shaders have these inputs, and they check the log's length.
        let commands = unsafe { Commands::record(objects, &recipe, vertices, None) }?;
        commands.run()?;
        // SAFETY: `commands` keeps the memory mapped, and has finished with a barrier to the host.
        Ok(unsafe { &*log.words }.to_vec())
    }
}
