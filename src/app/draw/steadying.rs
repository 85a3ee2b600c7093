//! Keeps foliage from shimmering. Multisampling smooths one frame; this blends it with the frames before.
//!
//! Only the camera's own motion is followed, which needs nothing but depth. Bevy's temporal anti-aliasing would
//! draw every tree twice, and cannot be had together with multisampling.

use crate::app::settings::{Mode, Settings};
use bevy::{
    asset::uuid_handle,
    core_pipeline::{Core3d, Core3dSystems, FullscreenShader},
    prelude::*,
    render::{
        Extract, RenderApp,
        render_resource::{binding_types::*, *},
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewDepthTexture, ViewTarget},
    },
};
use glam::DMat4;

const SHADER: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a05");

pub fn plugin(app: &mut App) {
    let shader = Shader::from_wgsl(
        include_str!("../../../assets/shaders/steadying.wgsl"),
        "steadying.wgsl",
    );
    app.world_mut()
        .resource_mut::<Assets<Shader>>()
        .insert(&SHADER, shader)
        .expect("a UUID handle takes any asset");
    app.sub_app_mut(RenderApp)
        .init_resource::<Steadying>()
        .add_systems(ExtractSchedule, follow_settings)
        .add_systems(Core3d, blend.in_set(Core3dSystems::EarlyPostProcess));
}

/// Mirrors the struct in `steadying.wgsl`.
#[derive(ShaderType, Default)]
struct Motion {
    /// From this frame's clip space to the last one's.
    before_from_now: Mat4,
    /// 0 when there is no last frame.
    trust: f32,
}

#[derive(Resource, Default)]
struct Steadying {
    is_wanted: bool,
    pipeline: Option<(CachedRenderPipelineId, Sampler)>,
    history: Option<History>,
    motion: UniformBuffer<Motion>,
}

struct History {
    size: Extent3d,
    /// The last frame, and room for this one.
    frames: [TextureView; 2],
    clip_from_world: Option<DMat4>,
}

impl History {
    fn new(device: &RenderDevice, size: Extent3d, format: TextureFormat) -> Self {
        let descriptor = TextureDescriptor {
            label: Some("steadying"),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: TextureDimension::D2,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        };
        let frames =
            std::array::from_fn(|_| device.create_texture(&descriptor).create_view(&default()));
        Self {
            size,
            frames,
            clip_from_world: None,
        }
    }
}

/// In the compare view it is the trees that turn, so there it would only smear them.
fn follow_settings(mut steadying: ResMut<Steadying>, settings: Extract<Res<Settings>>) {
    steadying.is_wanted = settings.mode == Mode::Stand;
}

fn layout() -> BindGroupLayoutDescriptor {
    let picture = texture_2d(TextureSampleType::Float { filterable: true });
    let entries = (
        uniform_buffer::<Motion>(false),
        picture,
        texture_depth_2d_multisampled(),
        picture,
        sampler(SamplerBindingType::Filtering),
    );
    BindGroupLayoutDescriptor::new(
        "steadying",
        &BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, entries),
    )
}

fn blend(
    view: ViewQuery<(&ExtractedView, &ViewTarget, &ViewDepthTexture, &Msaa)>,
    (pipelines, fullscreen): (Res<PipelineCache>, Res<FullscreenShader>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    mut steadying: ResMut<Steadying>,
    mut context: RenderContext,
) {
    let (
        (view, target, depth, msaa),
        Steadying {
            is_wanted,
            pipeline,
            history,
            motion,
        },
    ) = (view.into_inner(), &mut *steadying);
    if !*is_wanted || *msaa == Msaa::Off {
        *history = None;
        return;
    }
    let (id, smoothly) = pipeline.get_or_insert_with(|| {
        let descriptor = RenderPipelineDescriptor {
            layout: vec![layout()],
            vertex: fullscreen.to_vertex_state(),
            fragment: Some(FragmentState {
                shader: SHADER,
                targets: vec![Some(view.target_format.into()); 2],
                ..default()
            }),
            ..default()
        };
        let linear = SamplerDescriptor {
            mag_filter: FilterMode::Linear,
            min_filter: FilterMode::Linear,
            ..default()
        };
        (
            pipelines.queue_render_pipeline(descriptor),
            device.create_sampler(&linear),
        )
    });
    let Some(pipeline) = pipelines.get_render_pipeline(*id) else {
        return;
    };
    let size = depth.texture.size();
    history.take_if(|history| history.size != size);
    let history = history.get_or_insert_with(|| History::new(&device, size, view.target_format));
    let now =
        view.clip_from_view.as_dmat4() * view.world_from_view.to_matrix().as_dmat4().inverse();
    motion.set(
        history
            .clip_from_world
            .replace(now)
            .map_or_else(Motion::default, |before| Motion {
                before_from_now: (before * now.inverse()).as_mat4(),
                trust: 1.0,
            }),
    );
    motion.write_buffer(&device, &queue);

    let (pass, [before, kept]) = (target.post_process_write(), &history.frames);
    let entries =
        BindGroupEntries::sequential((&*motion, pass.source, depth.view(), before, &*smoothly));
    let group = device.create_bind_group(
        "steadying",
        &pipelines.get_bind_group_layout(&layout()),
        &entries,
    );
    let outputs = [pass.destination, kept].map(|view| {
        Some(RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: default(),
        })
    });
    let mut drawing = context.begin_tracked_render_pass(RenderPassDescriptor {
        color_attachments: &outputs,
        ..default()
    });
    drawing.set_render_pipeline(pipeline);
    drawing.set_bind_group(0, &group, &[]);
    drawing.draw(0..3, 0..1);
    history.frames.swap(0, 1);
}
