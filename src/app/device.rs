//! Finds a graphics device that works.

use crate::{
    app::AppMessage,
    base::{Result, bail, error::catching_panic},
    facade::launch::Quality,
};
use bevy::{
    prelude::default,
    render::{
        renderer::initialize_renderer,
        settings::{RenderResources, WgpuSettings},
    },
    tasks::block_on,
};
use wgpu::{AdapterInfo, Backend, Backends, DeviceType};

const MIB: u64 = 1 << 20;

pub struct Adapter {
    pub info: AdapterInfo,
    /// These backends were tried first, and each comes with the reason why it gave no device.
    pub failures: Vec<String>,
    /// These backends have an adapter too, and have not been tried.
    pub untried: Vec<Backend>,
}

pub fn settings() -> WgpuSettings {
    WgpuSettings {
        // The usual blocks of graphics memory are far larger than a forest needs.
        memory_hints: wgpu::MemoryHints::Manual {
            suballocated_device_memory_block_size: 4 * MIB..4 * MIB,
        },
        ..default()
    }
}

/// Opens a graphics device. Bevy would do this itself, but it tries one backend only, and answers a failure with a
/// panic.
pub fn open(backends: Backends) -> Result<(RenderResources, Adapter)> {
    let settings = settings();
    let adapter_among = |backends: Backends| {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let request = wgpu::RequestAdapterOptions {
            power_preference: settings.power_preference,
            ..default()
        };
        let info = block_on(instance.request_adapter(&request))
            .ok()?
            .get_info();
        Some((info.backend, is_software(&info)))
    };
    let device_of = |backend: Backend| {
        catching_panic(|| block_on(initialize_renderer(backend.into(), None, &settings)))
    };

    let allowed = settings.backends.unwrap_or_default() & backends;
    let mut waiting = in_order_of_trying(allowed, adapter_among).into_iter();
    let (resources, failures) = first_to_work(&mut waiting, device_of)?;
    let RenderResources(_, _, info, ..) = &resources;
    let adapter = Adapter {
        info: AdapterInfo::clone(info),
        failures,
        untried: waiting.collect(),
    };
    Ok((resources, adapter))
}

/// Lists the backends that have an adapter. `adapter_among` gives the best one's backend, and whether it is software.
///
/// DirectX comes before Vulkan, which is the less reliable on Windows. But any graphics card comes before software.
fn in_order_of_trying(
    backends: Backends,
    adapter_among: impl Fn(Backends) -> Option<(Backend, bool)>,
) -> Vec<Backend> {
    let mut found = Vec::from_iter(backends.iter().filter_map(adapter_among));
    found.sort_by_key(|&(backend, is_software)| (is_software, backend != Backend::Dx12));
    found.into_iter().map(|(backend, _)| backend).collect()
}

/// Takes backends until one gives a device. Returns that, and what went wrong before it.
fn first_to_work<D>(
    backends: impl Iterator<Item = Backend>,
    device_of: impl Fn(Backend) -> std::result::Result<D, String>,
) -> Result<(D, Vec<String>)> {
    let mut failures = Vec::new();
    for backend in backends {
        match device_of(backend) {
            Ok(device) => return Ok((device, failures)),
            Err(reason) => failures.push(format!("{backend}: {reason}")),
        }
    }

    if failures.is_empty() {
        bail!(AppMessage::NoGraphicsDriver);
    }
    bail!(AppMessage::NoGraphicsDevice {
        reason: failures.join("; ")
    })
}

pub fn is_software(adapter: &AdapterInfo) -> bool {
    adapter.device_type == DeviceType::Cpu
}

impl Adapter {
    pub fn is_software(&self) -> bool {
        is_software(&self.info)
    }

    /// Whether to use indirect draws. In software they are no quicker, and their compute shaders take seconds to
    /// compile. The environment variable lets them be tested there.
    pub fn draws_indirectly(&self) -> bool {
        // A browser can issue only one indirect draw at a time, which saves nothing. On integrated graphics meshes
        // have been seen to vanish: Bevy's issue 18904.
        let gains = self.info.device_type == DeviceType::DiscreteGpu
            && self.info.backend != Backend::BrowserWebGpu;
        gains || std::env::var_os("STANDWALK_INDIRECT").is_some()
    }

    pub fn suited_quality(&self) -> Quality {
        match self.info.device_type {
            DeviceType::DiscreteGpu => Quality::High,
            DeviceType::Cpu => Quality::Low,
            _ => Quality::Medium,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Backend::{Dx12, Vulkan};

    #[test]
    fn directx_is_tried_first_unless_it_has_only_software() {
        for (is_software, order) in [(false, [Dx12, Vulkan]), (true, [Vulkan, Dx12])] {
            let adapter_among = |backends| match backends {
                Backends::VULKAN => Some((Vulkan, false)),
                Backends::DX12 => Some((Dx12, is_software)),
                _ => None,
            };
            assert_eq!(in_order_of_trying(Backends::all(), adapter_among), order);
        }
    }

    #[test]
    fn vulkan_is_tried_when_directx_gives_no_device() {
        let device_of = |backend| {
            if backend == Vulkan {
                Ok(backend)
            } else {
                Err("lost".into())
            }
        };
        let found = first_to_work([Dx12, Vulkan].into_iter(), device_of);
        assert_eq!(found, Ok((Vulkan, vec!["dx12: lost".into()])));
    }

    #[test]
    fn when_all_fail_the_error_names_each() {
        let error = first_to_work::<()>([Dx12, Vulkan].into_iter(), |_| Err("lost".into()));
        assert!(
            error
                .unwrap_err()
                .to_string()
                .contains("dx12: lost; vulkan: lost")
        );
    }
}
