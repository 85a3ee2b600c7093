//! Draws one picture with no window, and times frames.

use super::driver_faults::{DriverFault, Fault};
use crate::{
    app::{
        AppMessage, add_logic,
        background::Busy,
        camera::{Controls, Eye, Rig, Viewport},
        compare::Slots,
        device::{self, Adapter},
        draw::{self, Redraw, ScreenCamera, Triangles},
        graphics::{plugins, renderer, tune},
        settings::{Still, Treeless},
        stand::{MainStand, OpenStand},
        ui, work,
    },
    base::{Error, Result, bail, maths::median, memory},
    facade::launch::{DrawingCost, Drawn, Launch, Picture, Quality},
    output::panorama,
    stand::view::{View, picking},
};
use bevy::{
    app::{AppLabel, SubApps},
    audio::AudioPlugin,
    camera::{RenderTarget, visibility::VisibleEntities},
    gilrs::GilrsPlugin,
    prelude::*,
    render::{
        RenderApp, RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PipelineCache, PollType, TextureFormat},
        renderer::RenderDevice,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    time::TimeUpdateStrategy,
    window::ExitCondition,
    winit::WinitPlugin,
};
use std::{
    any::TypeId,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::mpsc,
    thread::sleep,
    time::{Duration, Instant},
};
use wgpu::Backends;

/// Frames to wait for the driver before giving up.
const MAX_WAITING_FRAMES: usize = 300;
/// The scene is built once this many frames in a row have had no work in the background.
const QUIET_FRAMES: usize = 4;
/// Between frames that only wait, which leaves the cores to the work that they wait for.
const PAUSE: Duration = Duration::from_millis(4);
/// The app's clock moves on by this much a frame, so that a timed tour is the same on any machine.
const FRAME_TIME: Duration = Duration::from_millis(100);
/// Picking is timed on a square grid of this many rays a side.
const RAYS_ACROSS: u16 = 8;

/// When the main world's part of a frame began, and how long the last one took.
#[derive(Resource)]
struct UpdateClock {
    began: Instant,
    took: Duration,
}

/// It builds an app of its own, on a device of its own, so it also works on another thread while a window is open.
/// If the driver fails, the next backend is tried.
pub fn picture(launch: Launch, picture: Picture) -> Result<Drawn> {
    let mut backends = Backends::all();
    loop {
        let (mut renderer, cost) = Renderer::of(&launch, &picture, backends)?;
        let drawn = draw_with(&mut renderer, &picture, cost);
        if drawn.is_ok() || renderer.fault.get().is_none() || renderer.untried.is_empty() {
            return drawn;
        }
        backends = renderer.untried;
    }
}

fn draw_with(renderer: &mut Renderer, picture: &Picture, mut cost: DrawingCost) -> Result<Drawn> {
    if picture.is_panorama {
        let image = renderer.panorama(picture.size, &mut cost)?;
        return Ok(Drawn { image, cost });
    }

    renderer.build()?;
    if picture.frames > 0 {
        renderer.time_frames(picture, &mut cost)?;
    }
    let drawn = renderer.capture(&mut cost)?;
    cost.pick_ms = renderer
        .world()
        .run_system_cached(time_picking)
        .ok()
        .flatten();

    Ok(Drawn {
        image: drawn.into_rgb8(),
        cost,
    })
}

fn headless(backends: Backends) -> Result<(App, Adapter)> {
    let (resources, adapter) = device::open(backends)?;
    // Otherwise frames are empty, and fast, until the pipelines have compiled.
    let renderer = RenderPlugin {
        synchronous_pipeline_compilation: true,
        ..renderer(resources)
    };

    let mut app = App::new();
    app.add_plugins(
        plugins(&adapter, renderer)
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .disable::<AudioPlugin>()
            .disable::<GilrsPlugin>()
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>(),
    );

    tune(&mut app, &adapter);
    Ok((app, adapter))
}

/// The app, stepped a frame at a time.
pub struct Renderer {
    apps: SubApps,
    camera: Entity,
    target: Handle<Image>,
    fault: DriverFault,
    untried: Backends,
}

impl Drop for Renderer {
    /// Freeing what a failed device holds can panic, and within another panic that would abort the process.
    fn drop(&mut self) {
        if self.fault.get().is_some() {
            std::mem::forget(std::mem::take(&mut self.apps));
        }
    }
}

impl Renderer {
    /// Sets the app up with what is to be drawn. The cost has the adapter and the number of trees so far.
    pub fn of(
        launch: &Launch,
        picture: &Picture,
        backends: Backends,
    ) -> Result<(Self, DrawingCost)> {
        let (mut app, adapter) = headless(backends)?;
        // One picture can afford more than a moving window.
        let quality =
            adapter
                .suited_quality()
                .pick([Quality::Medium, Quality::High, Quality::High]);
        add_logic(&mut app, launch, quality);
        app.add_plugins((draw::plugin, ui::overlay_plugin));
        if picture.is_baseline {
            app.add_plugins(draw::baseline_plugin);
        }

        if picture.is_treeless {
            app.insert_resource(Treeless);
        }

        app.insert_resource(Still)
            .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME_TIME));
        app.insert_resource(UpdateClock {
            began: Instant::now(),
            took: Duration::ZERO,
        });
        app.add_systems(Last, |mut clock: ResMut<UpdateClock>| {
            clock.took = clock.began.elapsed()
        });

        let mut size = UVec2::from(picture.size);
        if picture.is_panorama {
            size = UVec2::splat(panorama::view_side(size.x));
            ui::hide_captions(&mut app);
            app.world_mut().resource_mut::<Controls>().field_of_view_deg =
                Some(panorama::FIELD_OF_VIEW_DEG);
        }
        let mut renderer = Self::new(app, size, &adapter);
        renderer.world().resource_mut::<Redraw>().render_scale = picture.render_scale;
        let mut cost = DrawingCost {
            backend: adapter.info.backend.to_string(),
            driver: format!("{} {}", adapter.info.driver, adapter.info.driver_info),
            adapter: adapter.info.name,
            ..default()
        };
        if let Some(scene) = launch.document.scene() {
            cost.trees = scene.stand.trees.len();
            let stand = OpenStand::new(scene.clone(), launch.appearance.surround)?;
            work::loading::show_stand(renderer.world(), stand, launch.viewpoint);
        }

        Ok((renderer, cost))
    }

    fn new(mut app: App, size: UVec2, adapter: &Adapter) -> Self {
        let fault = DriverFault::watch(&mut app, adapter);
        let world = app.world_mut();
        let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        let target = world.resource_mut::<Assets<Image>>().add(image);
        let camera = world
            .query_filtered::<Entity, With<ScreenCamera>>()
            .single(world)
            .expect("there is one");
        world
            .entity_mut(camera)
            .insert(RenderTarget::Image(target.clone().into()));

        let mut viewport = world.resource_mut::<Viewport>();
        viewport.screen = size.as_vec2();
        viewport.free = Rect::from_corners(Vec2::ZERO, size.as_vec2());

        app.finish();
        app.cleanup();
        Self {
            apps: std::mem::take(app.sub_apps_mut()),
            camera,
            target,
            fault,
            untried: adapter
                .untried
                .iter()
                .copied()
                .map(Backends::from)
                .collect(),
        }
    }

    pub fn world(&mut self) -> &mut World {
        self.apps.main.world_mut()
    }

    /// One whole frame, until the graphics device has finished it.
    pub fn frame(&mut self) -> Result<()> {
        self.world().resource_mut::<UpdateClock>().began = Instant::now();
        let waited = catch_unwind(AssertUnwindSafe(|| {
            self.apps.update();
            let device = self.world().resource::<RenderDevice>();
            device.poll(PollType::wait_indefinitely())
        }));

        let reason = match (self.fault.get(), waited) {
            (None, Ok(Ok(_))) => return Ok(()),
            (None, Err(panic)) => resume_unwind(panic),
            (None, Ok(Err(error))) => error.to_string(),
            (
                Some(Fault {
                    reason,
                    is_ours: true,
                }),
                _,
            ) => bail!(AppMessage::DrawingRefused { reason }),
            (Some(fault), _) => fault.reason,
        };
        bail!(AppMessage::PictureDriverFailed { reason })
    }

    fn switch_camera(&mut self, is_active: bool) {
        let camera = self.camera;
        self.world()
            .get_mut::<Camera>(camera)
            .expect("it is a camera")
            .is_active = is_active;
        self.world().resource_mut::<Redraw>().is_wanted = is_active;
    }

    /// Builds the scene without drawing it.
    pub fn build(&mut self) -> Result<()> {
        self.switch_camera(false);
        let mut quiet_frames = 0;
        while quiet_frames < QUIET_FRAMES {
            self.frame()?;
            quiet_frames = if self.world().resource::<Busy>().0 {
                0
            } else {
                quiet_frames + 1
            };
            sleep(PAUSE);
        }

        memory::return_freed();
        let error = self
            .world()
            .run_system_cached(first_slot_error)
            .ok()
            .flatten();
        error.map_or(Ok(()), Err)
    }

    /// Draws until a frame has had every pipeline that it needs, which is usually the first.
    fn draw(&mut self, mut before_each: impl FnMut(&mut World)) -> Result<()> {
        self.switch_camera(true);
        for _ in 0..MAX_WAITING_FRAMES {
            before_each(self.world());
            self.frame()?;

            let pipelines = self.apps.sub_apps[&RenderApp.intern()]
                .world()
                .resource::<PipelineCache>();
            if pipelines.waiting_pipelines().next().is_none() {
                return Ok(());
            }
        }
        bail!(AppMessage::ShadersNotCompiled)
    }

    fn time_frames(&mut self, picture: &Picture, cost: &mut DrawingCost) -> Result<()> {
        self.draw(|_| {})?;
        let mut rig = self.world().resource_mut::<Rig>();
        rig.is_touring = picture.tours && rig.view == View::Walk;

        let mut frames = Vec::new();
        let mut updates = Vec::new();
        let last_year = self.world().resource::<work::OpenDocument>().wanted_year();
        for frames_left in (0..picture.frames as u32).rev() {
            let start = Instant::now();
            if picture.steps_years {
                self.world()
                    .resource_mut::<work::OpenDocument>()
                    .go_to(last_year.saturating_sub(frames_left));
            }
            self.frame()?;
            frames.push(start.elapsed());
            updates.push(self.world().resource::<UpdateClock>().took);
        }

        self.world().resource_mut::<Rig>().is_touring = false;
        cost.frame_ms = median_ms(frames);
        cost.update_ms = median_ms(updates);
        Ok(())
    }

    fn panorama(&mut self, size: [u32; 2], cost: &mut DrawingCost) -> Result<image::RgbImage> {
        let heading = self.world().resource::<Rig>().walker.heading;
        let mut views = Vec::new();
        for (turn, pitch) in panorama::VIEWS {
            let walker = &mut self.world().resource_mut::<Rig>().into_inner().walker;
            walker.heading = heading + turn;
            walker.pitch = pitch;
            self.build()?;
            views.push(self.capture(cost)?.into_rgb8());
        }
        Ok(panorama::join(&views, size))
    }

    pub fn capture(&mut self, cost: &mut DrawingCost) -> Result<image::DynamicImage> {
        let target = self.target.clone();
        let mut latest = None;
        self.draw(|world| {
            let (sender, receiver) = mpsc::channel();
            let deliver = move |shot: On<ScreenshotCaptured>| {
                // Only the latest frame's picture is still waited for.
                let _ = sender.send(shot.image.clone());
            };
            world
                .spawn(Screenshot::image(target.clone()))
                .observe(deliver);
            latest = Some(receiver);
        })?;
        cost.triangles = self
            .world()
            .run_system_cached(count_triangles)
            .unwrap_or_default();

        // The rest of the frames only wait for the pixels.
        self.switch_camera(false);
        for _ in 0..MAX_WAITING_FRAMES {
            self.frame()?;
            if let Some(image) = latest
                .as_ref()
                .and_then(|receiver| receiver.try_recv().ok())
            {
                return image.try_into_dynamic().map_err(|error| {
                    Error::input(AppMessage::PictureUnreadable {
                        reason: error.to_string(),
                    })
                });
            }
            sleep(PAUSE);
        }
        bail!(AppMessage::PictureNotDelivered)
    }
}

fn first_slot_error(slots: Slots) -> Option<Error> {
    slots.iter().find_map(|(slot, built, _)| {
        let error = built.error.clone()?;
        Some(if slot.has_grammar() {
            error.within(slot.title())
        } else {
            error
        })
    })
}

fn count_triangles(
    cameras: Query<&VisibleEntities, With<Camera3d>>,
    meshes: Query<&Triangles>,
) -> usize {
    let visible = cameras
        .iter()
        .flat_map(|seen| seen.iter(TypeId::of::<Mesh3d>()));
    meshes.iter_many(visible).map(|triangles| triangles.0).sum()
}

fn time_picking(stand: MainStand, eye: Res<Eye>, viewport: Res<Viewport>) -> Option<f64> {
    let pick = |number: u16| {
        let cell = Vec2::new((number % RAYS_ACROSS).into(), (number / RAYS_ACROSS).into());
        let from_middle = (cell + 0.5) / f32::from(RAYS_ACROSS) - 0.5;
        let ray = eye.ray(from_middle * viewport.main_pane().size() / viewport.screen.y);

        let start = Instant::now();
        std::hint::black_box(stand.with_forest(|forest| picking::pick(forest, ray, |_| true)));
        start.elapsed()
    };
    median_ms((0..RAYS_ACROSS * RAYS_ACROSS).map(pick))
}

fn median_ms(times: impl IntoIterator<Item = Duration>) -> Option<f64> {
    median(times.into_iter().map(|time| time.as_secs_f64() * 1000.0))
}
