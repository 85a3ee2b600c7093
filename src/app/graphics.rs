//! Sets up Bevy for a window or for a picture, with a plain message where that cannot be done.

use crate::{
    base::{Error, Message, Result, bail, error::catching, memory},
    launch::Quality,
};
use bevy::{
    app::{TaskPoolOptions, TaskPoolPlugin},
    ecs::schedule::SingleThreadedExecutor,
    light::PointLightShadowMap,
    log::{Level, LogPlugin},
    pbr::PbrPlugin,
    prelude::*,
    render::{
        Render, RenderApp, RenderPlugin, RenderStartup, RenderSystems,
        batching::gpu_preprocessing::{GpuPreprocessingMode, GpuPreprocessingSupport},
        init_gpu_resource,
        mesh::allocator::MeshAllocatorSettings,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::PipelineCache,
        settings::WgpuSettings,
    },
    window::ExitCondition,
    winit::WinitPlugin,
};

/// One each for a stand being read and a file being written, and one left for meshes.
const MIN_BACKGROUND_THREADS: usize = 3;
const MIB: u64 = 1 << 20;

pub struct Adapter {
    pub name: String,
    kind: wgpu::DeviceType,
}

impl Adapter {
    /// Asked before Bevy starts, because Bevy answers a missing driver with a panic.
    fn find() -> Result<Self> {
        let settings = WgpuSettings::default();
        let backends = settings.backends.unwrap_or_default();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });

        let request = wgpu::RequestAdapterOptions {
            power_preference: settings.power_preference,
            ..default()
        };

        let Ok(adapter) = bevy::tasks::block_on(instance.request_adapter(&request)) else {
            bail!(Message::NoGraphicsDriver);
        };
        let info = adapter.get_info();

        Ok(Self {
            name: info.name,
            kind: info.device_type,
        })
    }

    pub fn is_software(&self) -> bool {
        self.kind == wgpu::DeviceType::Cpu
    }

    /// In software that is no quicker, and its compute shaders take seconds to compile. The variable lets it be tested.
    fn draws_indirectly(&self) -> bool {
        !self.is_software() || std::env::var_os("STANDWALK_INDIRECT").is_some()
    }

    pub fn suited_quality(&self) -> Quality {
        match self.kind {
            wgpu::DeviceType::DiscreteGpu => Quality::High,
            wgpu::DeviceType::Cpu => Quality::Low,
            _ => Quality::Medium,
        }
    }
}

pub fn is_software(adapter: &wgpu::AdapterInfo) -> bool {
    adapter.device_type == wgpu::DeviceType::Cpu
}

/// Whether the device itself places and culls the meshes, by indirect drawing.
#[derive(Resource, Clone, Copy)]
pub struct IndirectDrawing(pub bool);

/// Bevy's usual blocks of graphics memory are far larger than a forest needs.
fn renderer() -> RenderPlugin {
    let memory_hints = wgpu::MemoryHints::Manual {
        suballocated_device_memory_block_size: 4 * MIB..4 * MIB,
    };

    RenderPlugin {
        render_creation: WgpuSettings {
            memory_hints,
            ..default()
        }
        .into(),
        ..default()
    }
}

fn tune(app: &mut App, adapter: &Adapter) {
    // There are no lamps, but Bevy keeps a shadow map for one.
    app.insert_resource(PointLightShadowMap { size: 1 });
    let on_cpu = |mut support: ResMut<GpuPreprocessingSupport>| {
        support.max_supported_mode = GpuPreprocessingMode::None
    };

    app.insert_resource(IndirectDrawing(adapter.draws_indirectly()));
    if !adapter.draws_indirectly() {
        app.sub_app_mut(RenderApp).add_systems(
            RenderStartup,
            on_cpu.after(init_gpu_resource::<GpuPreprocessingSupport>),
        );
    }

    // A slab of meshes is copied whenever it grows, and each has 4 MB of bookkeeping.
    let mut slabs = app
        .sub_app_mut(RenderApp)
        .world_mut()
        .resource_mut::<MeshAllocatorSettings>();

    slabs.min_slab_size = MIB;
    slabs.growth_factor = 1.5;
    slabs.max_slab_size = 32 * MIB;
    slabs.large_threshold = 8 * MIB;

    app.add_systems(Startup, run_on_one_thread);
    app.sub_app_mut(RenderApp).add_systems(
        Render,
        return_compiler_memory.in_set(RenderSystems::Cleanup),
    );
}

/// Compiling shaders leaves tens of megabytes free, which the C library would keep.
fn return_compiler_memory(pipelines: Res<PipelineCache>, mut compiled_before: Local<usize>) {
    let compiled = pipelines.pipelines().count() - pipelines.waiting_pipelines().count();
    if std::mem::replace(&mut *compiled_before, compiled) != compiled {
        memory::return_freed();
    }
}

/// The main world's systems are many and tiny: handing them to threads takes longer than running them.
fn run_on_one_thread(mut schedules: ResMut<Schedules>) {
    for (_, schedule) in schedules.iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

/// Nearly all slow work is on the async pool. With Bevy's one thread for it on two cores, an export would stall meshes.
pub fn task_pools() -> TaskPoolPlugin {
    let mut task_pool_options = TaskPoolOptions::default();
    task_pool_options.io.max_threads = 1;
    task_pool_options.async_compute.min_threads = MIN_BACKGROUND_THREADS;
    task_pool_options.async_compute.max_threads = usize::MAX;
    task_pool_options.async_compute.percent = 0.5;
    TaskPoolPlugin { task_pool_options }
}

fn plugins(adapter: &Adapter) -> bevy::app::PluginGroupBuilder {
    let pbr = PbrPlugin {
        use_gpu_instance_buffer_builder: adapter.draws_indirectly(),
        add_default_deferred_lighting_plugin: false,
        ..default()
    };

    // On Wayland, the title bar calls it an error when no desktop tells it which colours to wear.
    let log = LogPlugin {
        level: Level::ERROR,
        filter: "sctk_adwaita=off".into(),
        ..default()
    };

    DefaultPlugins
        .set(task_pools())
        .set(pbr)
        .set(renderer())
        .set(log)
}

pub fn windowed() -> Result<(App, Adapter)> {
    let no_display = |reason: Message| {
        Error::input(Message::CannotOpenWindow {
            reason: Box::new(reason),
        })
    };

    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(no_display(Message::NoDisplaySet));
    }

    let adapter = Adapter::find()?;
    let mut app = App::new();
    let window = Window {
        title: "Standwalk".into(),
        name: Some("standwalk".into()),
        ..default()
    };

    // Closing goes through the question about unsaved work.
    let windows = WindowPlugin {
        primary_window: Some(window),
        close_when_requested: false,
        ..default()
    };

    catching(|| {
        app.add_plugins(plugins(&adapter).set(windows))
            .is_plugin_added::<WindowPlugin>()
    })
    .ok_or_else(|| no_display(Message::DisplaySilent))?;

    tune(&mut app, &adapter);
    Ok((app, adapter))
}

pub fn headless() -> Result<(App, Adapter)> {
    let adapter = Adapter::find()?;
    let mut app = App::new();
    app.add_plugins(
        plugins(&adapter)
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            // Otherwise frames are empty, and fast, until the pipelines have compiled.
            .set(RenderPlugin {
                synchronous_pipeline_compilation: true,
                ..renderer()
            })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>(),
    );

    tune(&mut app, &adapter);
    Ok((app, adapter))
}
