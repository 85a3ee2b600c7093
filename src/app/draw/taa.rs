//! Temporal anti-aliasing (TAA), which keeps foliage from shimmering. Multisampling smooths one frame; this blends it
//! with the frames before.
//!
//! Only the camera's own motion is followed, which needs nothing but depth. Bevy's temporal anti-aliasing and
//! its ambient occlusion would draw every tree twice, and neither can be had together with multisampling.

use super::material::add_shader;
use crate::{
    app::settings::{Chosen, Mode},
    facade::launch::Quality,
};
use bevy::{
    asset::uuid_handle,
    core_pipeline::{Core3d, Core3dSystems, FullscreenShader},
    ecs::entity::EntityHashMap,
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        render_resource::{binding_types::*, *},
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewDepthTexture, ViewTarget},
    },
};
use glam::DMat4;

const SHADER: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a05");

/// Ambient occlusion takes this share of the light from the deepest crease.
const OCCLUSION: f32 = 0.55;

pub fn plugin(app: &mut App) {
    add_shader(
        app,
        &SHADER,
        "taa.wgsl",
        include_str!("../../../assets/shaders/taa.wgsl"),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<Taa>()
        .add_systems(ExtractSchedule, follow_settings)
        .add_systems(Render, queue_pipeline.in_set(RenderSystems::Prepare))
        .add_systems(Core3d, blend.in_set(Core3dSystems::EarlyPostProcess));
}

/// The uniforms of the TAA pass. This mirrors the struct in `taa.wgsl`.
#[derive(ShaderType, Default)]
struct TaaUniforms {
    /// This matrix takes this frame's clip space to the last frame's.
    before_from_now: Mat4,
    /// This is 1 when there is a last frame to blend with, and 0 otherwise.
    trust: f32,
    /// This is the strength of ambient occlusion, which needs the same depths and so shares this pass.
    occlusion: f32,
    near_m: f32,
    /// A metre covers this many pixels at a distance of one metre.
    pixels_per_m: f32,
}

#[derive(Resource, Default)]
struct Taa {
    is_wanted: bool,
    has_occlusion: bool,
    pipeline: Option<(CachedRenderPipelineId, Sampler)>,
    /// Each camera has its own history.
    histories: EntityHashMap<History>,
}

struct History {
    size: Extent3d,
    /// The first texture holds the last frame, and the second receives this one.
    frames: [TextureView; 2],
    clip_from_world: Option<DMat4>,
    motion: UniformBuffer<TaaUniforms>,
    /// A history is dropped after a frame in which its camera drew nothing.
    was_used: bool,
}

impl History {
    fn new(device: &RenderDevice, size: Extent3d, format: TextureFormat) -> Self {
        let descriptor = TextureDescriptor {
            label: Some("taa"),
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
            motion: default(),
            was_used: true,
        }
    }
}

/// Copies the settings to the render world. TAA is off in the compare view, where the trees turn and it would only
/// smear them.
fn follow_settings(
    mut taa: ResMut<Taa>,
    mode: Extract<Res<State<Mode>>>,
    quality: Extract<Res<Chosen<Quality>>>,
) {
    taa.has_occlusion = quality.0 == Quality::High;
    taa.is_wanted = *mode.get() == Mode::Stand;
    taa.histories
        .retain(|_, history| std::mem::take(&mut history.was_used));
}

fn layout() -> BindGroupLayoutDescriptor {
    let picture = texture_2d(TextureSampleType::Float { filterable: true });
    let entries = (
        uniform_buffer::<TaaUniforms>(false),
        picture,
        texture_depth_2d_multisampled(),
        picture,
        sampler(SamplerBindingType::Filtering),
    );

    BindGroupLayoutDescriptor::new(
        "taa",
        &BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, entries),
    )
}

/// Queues the pipeline before the frame's pipelines are compiled, so that even a still picture's only frame has it.
fn queue_pipeline(
    views: Query<(&ExtractedView, &Msaa)>,
    (pipelines, fullscreen): (Res<PipelineCache>, Res<FullscreenShader>),
    device: Res<RenderDevice>,
    mut taa: ResMut<Taa>,
) {
    let Some((view, _)) = views
        .iter()
        .find(|(_, msaa)| taa.is_wanted && **msaa != Msaa::Off)
    else {
        return;
    };
    taa.pipeline.get_or_insert_with(|| {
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
}

fn blend(
    view: ViewQuery<(
        Entity,
        &ExtractedView,
        &ViewTarget,
        &ViewDepthTexture,
        &Msaa,
    )>,
    pipelines: Res<PipelineCache>,
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    mut taa: ResMut<Taa>,
    mut context: RenderContext,
) {
    let (camera, view, target, depth, msaa) = view.into_inner();
    let Taa {
        is_wanted,
        has_occlusion,
        pipeline,
        histories,
    } = &mut *taa;

    if !*is_wanted || *msaa == Msaa::Off {
        return;
    }

    let Some((id, linear_sampler)) = pipeline else {
        return;
    };
    let Some(pipeline) = pipelines.get_render_pipeline(*id) else {
        return;
    };
    let size = depth.texture.size();
    histories.retain(|&other, history| other != camera || history.size == size);

    let history = histories
        .entry(camera)
        .or_insert_with(|| History::new(&device, size, view.target_format));
    history.was_used = true;

    let now =
        view.clip_from_view.as_dmat4() * view.world_from_view.to_matrix().as_dmat4().inverse();
    let before = history.clip_from_world.replace(now);
    let is_perspective = view.clip_from_view.w_axis.w == 0.0;
    history.motion.set(TaaUniforms {
        before_from_now: (before.unwrap_or(now) * now.inverse()).as_mat4(),
        trust: before.is_some().into(),
        occlusion: if *has_occlusion && is_perspective {
            OCCLUSION
        } else {
            0.0
        },
        near_m: view.clip_from_view.w_axis.z,
        pixels_per_m: view.clip_from_view.y_axis.y * size.height as f32 / 2.0,
    });

    history.motion.write_buffer(&device, &queue);

    let pass = target.post_process_write();
    let [before, kept] = &history.frames;
    let entries = BindGroupEntries::sequential((
        &history.motion,
        pass.source,
        depth.view(),
        before,
        &*linear_sampler,
    ));

    let group =
        device.create_bind_group("taa", &pipelines.get_bind_group_layout(&layout()), &entries);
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
