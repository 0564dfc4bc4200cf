//! Records a clear and a draw once, to be run any number of times.

use ash::vk;

use super::{Result, cannot, objects::Objects, pipeline::Recipe};

/// A recorded draw, and all that it uses.
pub struct Commands<'gpu> {
    pub objects: Objects<'gpu>,
    buffer: vk::CommandBuffer,
}

impl<'gpu> Commands<'gpu> {
    /// `vertices` holds each vertex's inputs, end to end. `query` counts the samples that pass.
    ///
    /// # Safety
    /// `objects` must own `query` and the recipe's storage buffer. The shaders must fit the recipe, use only
    /// features that are enabled, and stay inside that buffer.
    pub unsafe fn record(
        mut objects: Objects<'gpu>,
        recipe: &Recipe,
        vertices: impl Iterator<Item = f32>,
        query: Option<vk::QueryPool>,
    ) -> Result<Self> {
        let (gpu, words) = (objects.gpu, vertices.map(f32::to_bits).collect::<Vec<_>>());
        let count = u32::try_from(words.len() / recipe.inputs.iter().sum::<u32>() as usize).ok();
        let count = count.filter(|&count| count > 0).ok_or("a draw needs from 1 to 2^32 / 3 triangles")?;
        let usage = vk::BufferUsageFlags::VERTEX_BUFFER;
        let vertices = objects.buffer(&words, usage, vk::MemoryPropertyFlags::DEVICE_LOCAL)?;
        let pipeline = objects.pipeline(recipe)?;

        let (device, graphics) = (&gpu.device, vk::PipelineBindPoint::GRAPHICS);
        let far = [vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth: 1.0, stencil: 0 } }];
        let pass = vk::RenderPassBeginInfo::default()
            .render_pass(pipeline.pass)
            .framebuffer(pipeline.framebuffer)
            .render_area(recipe.screen.area())
            .clear_values(&far);
        let pool = vk::CommandPoolCreateInfo::default().queue_family_index(gpu.family);
        // SAFETY: `objects` owns all that is bound, and is kept with the commands. The draw reads `count`
        // vertices, which the buffer has. The command buffer goes with its pool.
        unsafe {
            let pool = device.create_command_pool(&pool, None);
            let pool = objects.own("make a command pool", pool, ash::Device::destroy_command_pool)?;
            let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
            let buffer = device.allocate_command_buffers(&info).map_err(cannot("make a command buffer"))?[0];
            device.begin_command_buffer(buffer, &Default::default()).map_err(cannot("record commands"))?;
            if let Some(query) = query {
                device.cmd_reset_query_pool(buffer, query, 0, 1);
            }
            device.cmd_begin_render_pass(buffer, &pass, vk::SubpassContents::INLINE);
            device.cmd_bind_pipeline(buffer, graphics, pipeline.handle);
            device.cmd_bind_vertex_buffers(buffer, 0, &[vertices.handle], &[0]);
            if let Some(set) = pipeline.set {
                device.cmd_bind_descriptor_sets(buffer, graphics, pipeline.layout, 0, &[set], &[]);
            }
            if let Some(query) = query {
                device.cmd_begin_query(buffer, query, 0, vk::QueryControlFlags::PRECISE);
            }
            device.cmd_draw(buffer, count, 1, 0, 0);
            if let Some(query) = query {
                device.cmd_end_query(buffer, query, 0);
            }
            device.cmd_end_render_pass(buffer);
            if recipe.storage.is_some() {
                let (from, to) = (vk::PipelineStageFlags::FRAGMENT_SHADER, vk::PipelineStageFlags::HOST);
                let to_host = vk::MemoryBarrier::default()
                    .src_access_mask(vk::AccessFlags::SHADER_WRITE)
                    .dst_access_mask(vk::AccessFlags::HOST_READ);
                device.cmd_pipeline_barrier(buffer, from, to, Default::default(), &[to_host], &[], &[]);
            }
            device.end_command_buffer(buffer).map_err(cannot("record commands"))?;
            Ok(Self { objects, buffer })
        }
    }

    /// Submits the commands and waits for them.
    pub fn run(&self) -> Result<()> {
        let (gpu, buffers) = (self.objects.gpu, [self.buffer]);
        let submit = vk::SubmitInfo::default().command_buffers(&buffers);
        // SAFETY: only this thread uses the queue, and each run waits, so the commands are not pending.
        unsafe {
            gpu.device
                .queue_submit(gpu.queue, &[submit], vk::Fence::null())
                .map_err(cannot("start a draw"))?;
            gpu.device.queue_wait_idle(gpu.queue).map_err(cannot("finish a draw"))
        }
    }
}
