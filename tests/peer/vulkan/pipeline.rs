//! The fixed state of a draw: a render pass with a depth buffer and no colour, and a pipeline with no culling.

use ash::vk;

use super::{Result, Screen, objects::Objects, shader};

/// What differs between draws.
pub struct Recipe<'a> {
    pub screen: Screen,
    pub depth_format: vk::Format,
    /// `None` turns the depth test and depth writes off.
    pub depth_test: Option<vk::CompareOp>,
    pub vertex_shader: &'a str,
    pub fragment_shader: Option<&'a str>,
    /// How many floats, from 1 to 4, each input of the vertex shader has. They lie end to end in a vertex.
    pub inputs: &'a [u32],
    /// The buffer at binding 0 of the fragment shader.
    pub storage: Option<vk::Buffer>,
}

/// What a draw binds.
pub struct Pipeline {
    pub pass: vk::RenderPass,
    pub framebuffer: vk::Framebuffer,
    pub layout: vk::PipelineLayout,
    pub set: Option<vk::DescriptorSet>,
    pub handle: vk::Pipeline,
}

const FLOATS: [vk::Format; 4] = [
    vk::Format::R32_SFLOAT,
    vk::Format::R32G32_SFLOAT,
    vk::Format::R32G32B32_SFLOAT,
    vk::Format::R32G32B32A32_SFLOAT,
];

impl Objects<'_> {
    pub fn pipeline(&mut self, recipe: &Recipe) -> Result<Pipeline> {
        let device = &self.gpu.device;
        let views = [self.depth_buffer(recipe.screen, recipe.depth_format)?];
        let pass = self.render_pass(recipe)?;
        let [width, height] = recipe.screen.size;
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
        // SAFETY: the view has the pass's format and samples, and this size.
        let framebuffer = unsafe {
            let made = device.create_framebuffer(&info.width(width).height(height).layers(1), None);
            self.own("make a framebuffer", made, ash::Device::destroy_framebuffer)?
        };
        let (set_layout, set) = recipe.storage.map(|buffer| self.storage_set(buffer)).transpose()?.unzip();
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(set_layout.as_slice());
        // SAFETY: the set layout, if there is one, is alive.
        let layout = unsafe {
            let made = device.create_pipeline_layout(&info, None);
            self.own("make a pipeline layout", made, ash::Device::destroy_pipeline_layout)?
        };
        Ok(Pipeline { pass, framebuffer, layout, set, handle: self.link(recipe, pass, layout)? })
    }

    /// A pass that clears the depth buffer, after any earlier pass has finished with it.
    fn render_pass(&mut self, recipe: &Recipe) -> Result<vk::RenderPass> {
        let layout = vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
        let attachments = [vk::AttachmentDescription::default()
            .format(recipe.depth_format)
            .samples(recipe.screen.sample_count())
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .store_op(vk::AttachmentStoreOp::STORE)
            .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
            .stencil_store_op(vk::AttachmentStoreOp::DONT_CARE)
            .final_layout(layout)];
        let depth = vk::AttachmentReference { attachment: 0, layout };
        let subpasses = [vk::SubpassDescription::default().depth_stencil_attachment(&depth)];
        let tests =
            vk::PipelineStageFlags::EARLY_FRAGMENT_TESTS | vk::PipelineStageFlags::LATE_FRAGMENT_TESTS;
        let write = vk::AccessFlags::DEPTH_STENCIL_ATTACHMENT_WRITE;
        let dependencies = [vk::SubpassDependency::default()
            .src_subpass(vk::SUBPASS_EXTERNAL)
            .src_stage_mask(tests)
            .src_access_mask(write)
            .dst_stage_mask(tests)
            .dst_access_mask(write | vk::AccessFlags::DEPTH_STENCIL_ATTACHMENT_READ)];
        let info = vk::RenderPassCreateInfo::default()
            .attachments(&attachments)
            .subpasses(&subpasses)
            .dependencies(&dependencies);
        // SAFETY: a depth buffer with this format and these samples has been made, so the device has them.
        unsafe {
            let made = self.gpu.device.create_render_pass(&info, None);
            self.own("make a render pass", made, ash::Device::destroy_render_pass)
        }
    }

    fn storage_set(&mut self, buffer: vk::Buffer) -> Result<(vk::DescriptorSetLayout, vk::DescriptorSet)> {
        let (device, ty) = (&self.gpu.device, vk::DescriptorType::STORAGE_BUFFER);
        let bindings = [vk::DescriptorSetLayoutBinding::default()
            .descriptor_type(ty)
            .descriptor_count(1)
            .stage_flags(vk::ShaderStageFlags::FRAGMENT)];
        let layout = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let sizes = [vk::DescriptorPoolSize { ty, descriptor_count: 1 }];
        let pool = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        let whole = [vk::DescriptorBufferInfo { buffer, offset: 0, range: vk::WHOLE_SIZE }];
        // SAFETY: the layout, the pool and the write all describe one storage buffer. The set goes with its pool.
        unsafe {
            let layout = device.create_descriptor_set_layout(&layout, None);
            let layouts =
                [self.own("make a set layout", layout, ash::Device::destroy_descriptor_set_layout)?];
            let pool = device.create_descriptor_pool(&pool, None);
            let pool = self.own("make a descriptor pool", pool, ash::Device::destroy_descriptor_pool)?;
            let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
            let set =
                device.allocate_descriptor_sets(&info).map_err(super::cannot("make a descriptor set"))?[0];
            let write =
                vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(ty).buffer_info(&whole);
            device.update_descriptor_sets(&[write], &[]);
            Ok((layouts[0], set))
        }
    }

    fn stage(
        &mut self,
        stage: vk::ShaderStageFlags,
        code: &[u32],
    ) -> Result<vk::PipelineShaderStageCreateInfo<'static>> {
        // SAFETY: the code is glslang's output for Vulkan 1.0.
        let module = unsafe {
            let made =
                self.gpu.device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(code), None);
            self.own("load a shader", made, ash::Device::destroy_shader_module)?
        };
        Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
    }

    fn link(
        &mut self,
        recipe: &Recipe,
        pass: vk::RenderPass,
        layout: vk::PipelineLayout,
    ) -> Result<vk::Pipeline> {
        let mut stages =
            vec![self.stage(vk::ShaderStageFlags::VERTEX, &shader::compile("vert", recipe.vertex_shader)?)?];
        if let Some(source) = recipe.fragment_shader {
            stages.push(self.stage(vk::ShaderStageFlags::FRAGMENT, &shader::compile("frag", source)?)?);
        }

        let (mut attributes, mut offset) = (Vec::new(), 0);
        for (location, &floats) in (0..).zip(recipe.inputs) {
            let format = FLOATS[floats as usize - 1];
            attributes.push(vk::VertexInputAttributeDescription { location, binding: 0, format, offset });
            offset += 4 * floats;
        }
        let bindings = [vk::VertexInputBindingDescription::default().stride(offset)];
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&bindings)
            .vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);

        let [width, height] = recipe.screen.size.map(|side| side as f32);
        let viewports = [vk::Viewport { x: 0.0, y: 0.0, width, height, min_depth: 0.0, max_depth: 1.0 }];
        let scissors = [recipe.screen.area()];
        let viewport =
            vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let multisample = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(recipe.screen.sample_count());
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(recipe.depth_test.is_some())
            .depth_write_enable(recipe.depth_test.is_some())
            .depth_compare_op(recipe.depth_test.unwrap_or(vk::CompareOp::ALWAYS));

        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .layout(layout)
            .render_pass(pass);
        // SAFETY: the pass and the layout were made from the same recipe, and all that `info` borrows is alive.
        unsafe {
            let made = self.gpu.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
            let made = made.map(|pipelines| pipelines[0]).map_err(|(_, code)| code);
            self.own("make a pipeline", made, ash::Device::destroy_pipeline)
        }
    }
}
