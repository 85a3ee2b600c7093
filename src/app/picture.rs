//! Draws one picture with no window, and times frames.

use super::{
    Busy, add_features,
    compare::Stage,
    draw::{self, Triangles},
    graphics,
    rig::Rig,
    settings::Settings,
    stand::Open,
};
use crate::{
    base::{Error, Message, Result, bail, files, maths::median, memory},
    geometry::z_up,
    scene::{
        launch::{Launch, Picture, Quality, Report},
        picking,
        project::View,
    },
};
use bevy::{
    app::{AppLabel, SubApps},
    camera::{RenderTarget, visibility::VisibleEntities},
    prelude::*,
    render::{
        RenderApp,
        render_resource::{PipelineCache, PollType, TextureFormat},
        renderer::RenderDevice,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    time::TimeUpdateStrategy,
};
use std::{
    any::TypeId,
    sync::mpsc,
    time::{Duration, Instant},
};

/// Frames to wait for the driver before giving up.
const PATIENCE: usize = 300;

/// When the main world's part of a frame began, and how long the last one took.
#[derive(Resource)]
struct UpdateClock(Instant, Duration);

pub fn picture(mut launch: Launch, picture: Picture) -> Result<Report> {
    let (mut app, adapter) = graphics::headless()?;
    // One picture can afford more than a moving window.
    add_features(
        &mut app,
        &launch,
        adapter
            .suited_quality()
            .pick([Quality::Medium, Quality::High, Quality::High]),
    );
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
        100,
    )))
    .insert_resource(UpdateClock(Instant::now(), Duration::ZERO))
    .add_systems(Last, |mut clock: ResMut<UpdateClock>| {
        clock.1 = clock.0.elapsed()
    });
    if picture.is_baseline {
        app.add_plugins(draw::baseline_plugin);
    }
    let world = app.world_mut();
    let [width, height] = picture.size;
    let target = world
        .resource_mut::<Assets<Image>>()
        .add(Image::new_target_texture(
            width,
            height,
            TextureFormat::Rgba8UnormSrgb,
            None,
        ));
    let camera = world
        .query_filtered::<Entity, With<Camera3d>>()
        .single(world)
        .expect("there is one camera");
    world
        .entity_mut(camera)
        .insert(RenderTarget::Image(target.clone().into()));
    let screen = UVec2::new(width, height).as_vec2();
    let mut rig = Rig::default();
    (rig.screen, rig.free) = (screen, Rect::from_corners(Vec2::ZERO, screen));
    let mut settings = world.resource_mut::<Settings>();
    (settings.is_still, settings.wind) = (true, false);
    let mut report = Report {
        adapter: adapter.name,
        ..default()
    };
    if let Some(scene) = launch.scene.take() {
        settings.style = launch
            .appearance
            .style
            .unwrap_or(scene.workshop.usual_style().into());
        report.trees = scene.stand.trees.len();
        let open = Open::new(scene, settings.surround)?;
        rig.arrive(&open, launch.project.camera, launch.viewpoint);
        open.install(world);
    }
    world.insert_resource(rig);
    app.finish();
    app.cleanup();
    let mut studio = Studio {
        apps: std::mem::take(app.sub_apps_mut()),
        camera,
    };
    studio.build()?;
    if picture.frames > 0 {
        studio.time_frames(&picture, &mut report)?;
    }
    let drawn = studio.capture(&target, &mut report)?;
    studio.time_picking(screen, &mut report);
    files::write_png(&picture.path, &drawn.into_rgb8().into())?;
    Ok(report)
}

struct Studio {
    apps: SubApps,
    camera: Entity,
}

impl Studio {
    fn world(&mut self) -> &mut World {
        self.apps.main.world_mut()
    }

    /// One whole frame, until the graphics device has finished it.
    fn frame(&mut self) -> Result<()> {
        self.world().resource_mut::<UpdateClock>().0 = Instant::now();
        self.apps.update();
        let waited = self
            .world()
            .resource::<RenderDevice>()
            .poll(PollType::wait_indefinitely());
        if waited.is_err() || !self.world().resource::<Messages<AppExit>>().is_empty() {
            bail!(Message::PictureDriverFailed);
        }
        Ok(())
    }

    fn switch_camera(&mut self, is_active: bool) {
        let camera = self.camera;
        self.world()
            .get_mut::<Camera>(camera)
            .expect("it is a camera")
            .is_active = is_active;
    }

    /// Builds the scene without drawing it.
    fn build(&mut self) -> Result<()> {
        self.switch_camera(false);
        let mut quiet_frames = 0;
        while quiet_frames < 4 {
            self.frame()?;
            quiet_frames = if self.world().resource::<Busy>().0 {
                0
            } else {
                quiet_frames + 1
            };
            std::thread::sleep(Duration::from_millis(4));
        }
        memory::return_freed();
        self.world()
            .resource::<Stage>()
            .first_error()
            .map_or(Ok(()), Err)
    }

    /// Draws until a frame has had every pipeline that it needs, which is usually the first.
    fn draw(&mut self, mut before_each: impl FnMut(&mut World)) -> Result<()> {
        self.switch_camera(true);
        for _ in 0..PATIENCE {
            before_each(self.world());
            self.frame()?;
            let pipelines = self.apps.sub_apps[&RenderApp.intern()]
                .world()
                .resource::<PipelineCache>();
            if pipelines.waiting_pipelines().next().is_none() {
                return Ok(());
            }
        }
        bail!(Message::ShadersNotCompiled)
    }

    fn time_frames(&mut self, picture: &Picture, report: &mut Report) -> Result<()> {
        self.draw(|_| {})?;
        let mut rig = self.world().resource_mut::<Rig>();
        rig.is_touring = picture.tours && rig.view == View::Walk;
        let (mut frames, mut updates) = (Vec::new(), Vec::new());
        for _ in 0..picture.frames {
            let start = Instant::now();
            self.frame()?;
            frames.push(start.elapsed());
            updates.push(self.world().resource::<UpdateClock>().1);
        }
        self.world().resource_mut::<Rig>().is_touring = false;
        (report.frame_ms, report.update_ms) = (median_ms(frames), median_ms(updates));
        Ok(())
    }

    fn time_picking(&mut self, screen: Vec2, report: &mut Report) {
        let (camera, world) = (self.camera, self.world());
        let (lens, place) = world
            .entity(camera)
            .components::<(&Camera, &GlobalTransform)>();
        let pick = |n: u16| {
            let pixel = (Vec2::new((n % 8).into(), (n / 8).into()) + 0.5) / 8.0 * screen;
            let (open, ray) = (
                world.get_resource::<Open>()?,
                lens.viewport_to_world(place, pixel).ok()?,
            );
            let (from, direction, start) = (z_up(ray.origin), z_up(*ray.direction), Instant::now());
            std::hint::black_box(picking::pick(
                &open.scene,
                &open.layout,
                from,
                direction,
                |_| true,
            ));
            Some(start.elapsed())
        };
        report.pick_ms = median_ms((0..64).filter_map(pick));
    }

    fn capture(
        &mut self,
        target: &Handle<Image>,
        report: &mut Report,
    ) -> Result<image::DynamicImage> {
        let mut latest = None;
        self.draw(|world| {
            let (sender, receiver) = mpsc::channel();
            let deliver = move |shot: On<ScreenshotCaptured>| drop(sender.send(shot.image.clone()));
            world
                .spawn(Screenshot::image(target.clone()))
                .observe(deliver);
            latest = Some(receiver);
        })?;
        let (camera, world) = (self.camera, self.world());
        let visible = world
            .get::<VisibleEntities>(camera)
            .expect("it is a camera")
            .iter(TypeId::of::<Mesh3d>());
        report.triangles = visible
            .filter_map(|entity| Some(world.get::<Triangles>(*entity)?.0))
            .sum();
        // The rest of the frames only wait for the pixels.
        self.switch_camera(false);
        for _ in 0..PATIENCE {
            self.frame()?;
            if let Some(image) = latest
                .as_ref()
                .and_then(|receiver| receiver.try_recv().ok())
            {
                return image.try_into_dynamic().map_err(|error| {
                    Error::input(Message::PictureUnreadable {
                        reason: error.to_string(),
                    })
                });
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        bail!(Message::PictureNotDelivered)
    }
}

fn median_ms(times: impl IntoIterator<Item = Duration>) -> Option<f64> {
    median(times.into_iter().map(|time| time.as_secs_f64() * 1000.0))
}
