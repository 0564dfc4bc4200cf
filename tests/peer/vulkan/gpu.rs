//! Opens the first device that can draw, and says what it supports.

use ash::vk;

use super::{Result, Screen, cannot};

const REMEDY: &str = "install libvulkan1 and mesa-vulkan-drivers, or name a driver in VK_ICD_FILENAMES";

/// A Vulkan device and its graphics queue.
pub struct Gpu {
    pub(super) device: ash::Device,
    pub(super) queue: vk::Queue,
    pub(super) family: u32,
    pub(super) features: vk::PhysicalDeviceFeatures,
    pub(super) properties: vk::PhysicalDeviceProperties,
    physical: vk::PhysicalDevice,
    instance: Instance,
    /// Vulkan lets one thread at a time use a queue, so a `Gpu` is not `Sync`.
    one_thread: std::marker::PhantomData<std::cell::Cell<()>>,
}

struct Instance {
    api: ash::Instance,
    /// Keeps the library that `api` points into loaded.
    _loader: ash::Entry,
}

impl Instance {
    fn new() -> Result<Self> {
        // SAFETY: this runs the start-up code of the system's Vulkan loader, which has no preconditions.
        let loader = unsafe { ash::Entry::load() };
        let loader = loader.map_err(|error| format!("there is no Vulkan loader ({error}): {REMEDY}"))?;
        // SAFETY: the default asks for Vulkan 1.0 and holds no pointers.
        let api = unsafe { loader.create_instance(&vk::InstanceCreateInfo::default(), None) };
        let api = api.map_err(|code| format!("there is no Vulkan driver ({code:?}): {REMEDY}"))?;
        Ok(Self { api, _loader: loader })
    }

    /// The first device with a graphics queue, and that queue's family.
    fn choose(&self) -> Result<(vk::PhysicalDevice, u32)> {
        // SAFETY: the instance is alive.
        let devices = unsafe { self.api.enumerate_physical_devices() };
        let devices = devices.map_err(|code| format!("there is no Vulkan device ({code:?}): {REMEDY}"))?;
        let found = devices.into_iter().find_map(|device| {
            // SAFETY: the device is this instance's.
            let families = unsafe { self.api.get_physical_device_queue_family_properties(device) };
            let family = families.iter().position(|f| f.queue_flags.contains(vk::QueueFlags::GRAPHICS))?;
            Some((device, family as u32))
        });
        found.ok_or_else(|| format!("no Vulkan device can draw: {REMEDY}"))
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: a `Gpu` destroys its device before its fields are dropped.
        unsafe { self.api.destroy_instance(None) }
    }
}

impl Gpu {
    /// Opens the first device of the loader's that can draw.
    pub fn open() -> Result<Self> {
        let instance = Instance::new()?;
        let (physical, family) = instance.choose()?;
        let api = &instance.api;
        // SAFETY: the device is this instance's.
        let (properties, offered) = unsafe {
            (api.get_physical_device_properties(physical), api.get_physical_device_features(physical))
        };
        // Each draw checks for the feature that it needs.
        let features = vk::PhysicalDeviceFeatures {
            fragment_stores_and_atomics: offered.fragment_stores_and_atomics,
            occlusion_query_precise: offered.occlusion_query_precise,
            ..Default::default()
        };
        let queues =
            [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_features(&features);
        // SAFETY: the device offers this family and these features.
        let device =
            unsafe { api.create_device(physical, &info, None) }.map_err(cannot("open its device"))?;
        // SAFETY: the device was made with one queue of this family.
        let queue = unsafe { device.get_device_queue(family, 0) };
        Ok(Self {
            device,
            queue,
            family,
            features,
            properties,
            physical,
            instance,
            one_thread: Default::default(),
        })
    }

    /// The device's name.
    pub fn name(&self) -> String {
        self.properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// `subPixelPrecisionBits`: the fraction bits of the grid that vertices snap to.
    pub fn subpixel_bits(&self) -> u32 {
        self.properties.limits.sub_pixel_precision_bits
    }

    pub(super) fn require(&self, holds: bool, what: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(format!("{} lacks {what}: use another driver", self.name())) }
    }

    /// Refuses a screen that the device cannot draw on with a depth buffer of this format.
    pub(super) fn require_screen(&self, screen: Screen, format: vk::Format) -> Result<()> {
        let (limits, Screen { size: [width, height], samples }) = (&self.properties.limits, screen);
        // SAFETY: the device is this instance's, and any format may be asked about.
        let image = unsafe {
            self.instance.api.get_physical_device_image_format_properties(
                self.physical,
                format,
                vk::ImageType::TYPE_2D,
                vk::ImageTiling::OPTIMAL,
                vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT,
                vk::ImageCreateFlags::empty(),
            )
        };
        let image = image.unwrap_or_default();
        self.require(!image.sample_counts.is_empty(), &format!("depth buffers in {format:?}"))?;
        let fits = (1..=limits.max_framebuffer_width.min(image.max_extent.width)).contains(&width)
            && (1..=limits.max_framebuffer_height.min(image.max_extent.height)).contains(&height);
        self.require(fits, &format!("screens of {width}x{height}"))?;
        let counts = image.sample_counts & limits.framebuffer_depth_sample_counts;
        let has_count = samples.is_power_of_two() && counts.contains(screen.sample_count());
        self.require(has_count, &format!("{samples} samples per pixel"))?;
        self.require(samples == 1 || limits.standard_sample_locations == vk::TRUE, "standardSampleLocations")
    }

    /// The first memory type in the bit set `allowed` that has all of `flags`.
    pub(super) fn memory_type(&self, allowed: u32, flags: vk::MemoryPropertyFlags) -> Option<u32> {
        // SAFETY: the device is this instance's.
        let memory = unsafe { self.instance.api.get_physical_device_memory_properties(self.physical) };
        (0..memory.memory_type_count).find(|&n| {
            allowed >> n & 1 == 1 && memory.memory_types[n as usize].property_flags.contains(flags)
        })
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: whatever was made on the device borrowed `self`, so it has been destroyed.
        unsafe { self.device.destroy_device(None) }
    }
}
