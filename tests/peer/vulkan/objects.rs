//! Owns the Vulkan objects of one draw, and makes those that hold data.

use ash::{
    prelude::VkResult,
    vk::{self, MemoryPropertyFlags as Memory},
};

use super::{Gpu, Result, Screen, cannot};

/// The method of `ash::Device` that destroys a `T`.
type Destroy<T> = unsafe fn(&ash::Device, T, Option<&vk::AllocationCallbacks<'_>>);

/// Objects that live until this is dropped, and are then destroyed, the newest first.
pub struct Objects<'gpu> {
    pub gpu: &'gpu Gpu,
    destructors: Vec<Box<dyn FnOnce() + 'gpu>>,
}

/// 32-bit words that both the host and the device can reach.
pub struct Buffer {
    pub handle: vk::Buffer,
    /// Valid as long as the `Objects` that made it.
    pub words: *const [u32],
}

impl<'gpu> Objects<'gpu> {
    pub fn new(gpu: &'gpu Gpu) -> Self {
        Self { gpu, destructors: Vec::new() }
    }

    /// Takes charge of a new object, or says which `action` failed.
    ///
    /// # Safety
    /// The object must be this device's, and nothing else may destroy it.
    pub unsafe fn own<T: Copy + 'gpu>(
        &mut self,
        action: &'static str,
        made: VkResult<T>,
        destroy: Destroy<T>,
    ) -> Result<T> {
        let (device, object) = (&self.gpu.device, made.map_err(cannot(action))?);
        // SAFETY: `drop` runs this once, when the device is idle and all newer objects are gone.
        self.destructors.push(Box::new(move || unsafe { destroy(device, object, None) }));
        Ok(object)
    }

    /// Memory that has the `required` properties, and the `preferred` ones if any has.
    fn allocate(
        &mut self,
        needs: vk::MemoryRequirements,
        required: Memory,
        preferred: Memory,
    ) -> Result<vk::DeviceMemory> {
        let gpu = self.gpu;
        let find = |flags| gpu.memory_type(needs.memory_type_bits, flags);
        let index = find(required | preferred).or_else(|| find(required));
        let index = index.ok_or_else(|| format!("{} has no memory that is {required:?}", gpu.name()))?;
        let info = vk::MemoryAllocateInfo::default().allocation_size(needs.size).memory_type_index(index);
        // SAFETY: the type and the size come from the device.
        unsafe {
            self.own("allocate memory", gpu.device.allocate_memory(&info, None), ash::Device::free_memory)
        }
    }

    /// A buffer that holds `words`, in memory that is `preferred` if there is any.
    pub fn buffer(
        &mut self,
        words: &[u32],
        usage: vk::BufferUsageFlags,
        preferred: Memory,
    ) -> Result<Buffer> {
        assert!(!words.is_empty(), "Vulkan has no empty buffers");
        let device = &self.gpu.device;
        let info = vk::BufferCreateInfo::default().size(size_of_val(words) as u64).usage(usage);
        // SAFETY: the memory meets the buffer's requirements, so it has room for `words`, and a mapping is
        // aligned to 64 bytes. It is coherent, so the next submission sees the copy. Freeing it unmaps it.
        unsafe {
            let handle =
                self.own("make a buffer", device.create_buffer(&info, None), ash::Device::destroy_buffer)?;
            let needs = device.get_buffer_memory_requirements(handle);
            let memory = self.allocate(needs, Memory::HOST_VISIBLE | Memory::HOST_COHERENT, preferred)?;
            device.bind_buffer_memory(handle, memory, 0).map_err(cannot("bind a buffer"))?;
            let start = device.map_memory(memory, 0, vk::WHOLE_SIZE, vk::MemoryMapFlags::empty());
            let start = start.map_err(cannot("map a buffer"))?.cast::<u32>();
            start.copy_from_nonoverlapping(words.as_ptr(), words.len());
            Ok(Buffer { handle, words: std::ptr::slice_from_raw_parts(start, words.len()) })
        }
    }

    /// A depth buffer for the screen.
    pub fn depth_buffer(&mut self, screen: Screen, format: vk::Format) -> Result<vk::ImageView> {
        self.gpu.require_screen(screen, format)?;
        let device = &self.gpu.device;
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(format)
            .extent(screen.area().extent.into())
            .mip_levels(1)
            .array_layers(1)
            .samples(screen.sample_count())
            .tiling(vk::ImageTiling::OPTIMAL)
            .usage(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT);
        let whole = vk::ImageSubresourceRange::default()
            .aspect_mask(vk::ImageAspectFlags::DEPTH)
            .level_count(1)
            .layer_count(1);
        let view = vk::ImageViewCreateInfo::default()
            .view_type(vk::ImageViewType::TYPE_2D)
            .format(format)
            .subresource_range(whole);
        // SAFETY: `require_screen` checked the format, size and samples. The image has memory before its view
        // is made.
        unsafe {
            let image =
                self.own("make an image", device.create_image(&info, None), ash::Device::destroy_image)?;
            let needs = device.get_image_memory_requirements(image);
            let memory = self.allocate(needs, Memory::empty(), Memory::DEVICE_LOCAL)?;
            device.bind_image_memory(image, memory, 0).map_err(cannot("bind an image"))?;
            let view = device.create_image_view(&view.image(image), None);
            self.own("make an image view", view, ash::Device::destroy_image_view)
        }
    }
}

impl Drop for Objects<'_> {
    fn drop(&mut self) {
        // SAFETY: only this thread uses the queue. A lost device fails the wait, and counts as idle.
        let _ = unsafe { self.gpu.device.device_wait_idle() };
        self.destructors.drain(..).rev().for_each(|destroy| destroy());
    }
}
