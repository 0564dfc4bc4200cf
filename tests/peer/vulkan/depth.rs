//! A depth-only draw, prepared once so that a benchmark times nothing but the clear and the draw.

use ash::vk;

use super::{CompareOp, Gpu, Result, Screen, cannot, commands::Commands, objects::Objects, pipeline::Recipe};

/// The format of the depth buffer. A device has at least one of these.
#[derive(Debug, Clone, Copy)]
pub enum DepthFormat {
    /// `D32_SFLOAT`.
    Float32,
    /// `X8_D24_UNORM_PACK32`.
    Unorm24,
}

/// Triangles that are ready to be drawn into a depth buffer.
pub struct DepthDraw<'gpu> {
    commands: Commands<'gpu>,
    query: vk::QueryPool,
}

impl Gpu {
    /// Uploads the triangles, whose vertices are x and y in pixels and z from 0 to 1, and draws them once so
    /// that the driver compiles its code. A triangle that leaves the screen may be clipped, which moves its edges.
    pub fn depth_draw(
        &self,
        triangles: &[[[f32; 3]; 3]],
        screen: Screen,
        format: DepthFormat,
        test: CompareOp,
    ) -> Result<DepthDraw<'_>> {
        self.require(self.features.occlusion_query_precise == vk::TRUE, "occlusionQueryPrecise")?;
        let recipe = Recipe {
            screen,
            depth_format: match format {
                DepthFormat::Float32 => vk::Format::D32_SFLOAT,
                DepthFormat::Unorm24 => vk::Format::X8_D24_UNORM_PACK32,
            },
            depth_test: Some(test),
            vertex_shader: include_str!("depth.vert"),
            fragment_shader: None,
            inputs: &[3],
            storage: None,
        };
        let vertices = triangles.as_flattened().iter().flat_map(|&[x, y, z]| {
            let [x, y] = screen.normalize([x, y]);
            [x, y, z]
        });
        let mut objects = Objects::new(self);
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION).query_count(1);
        // SAFETY: `objects` owns the query, and the shader reads one input of three floats and no buffer.
        let draw = unsafe {
            let query = self.device.create_query_pool(&info, None);
            let query = objects.own("make a query", query, ash::Device::destroy_query_pool)?;
            DepthDraw { commands: Commands::record(objects, &recipe, vertices, Some(query))?, query }
        };
        draw.draw()?;
        Ok(draw)
    }
}

impl DepthDraw<'_> {
    /// Clears depth to 1, draws with depth writes on, and waits. Returns how many samples passed the test.
    pub fn draw(&self) -> Result<u64> {
        self.commands.run()?;
        let (device, mut passed) = (&self.commands.objects.gpu.device, [0_u64]);
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: the commands have ended the pool's one query, whose result is one 64-bit number.
        let read = unsafe { device.get_query_pool_results(self.query, 0, &mut passed, flags) };
        read.map(|()| passed[0]).map_err(cannot("count samples"))
    }
}
