//! Draws a video frame by frame, and has the user's ffmpeg encode it.

use super::picture::Renderer;
use crate::{
    app::{
        AppMessage,
        camera::Rig,
        settings::{Chosen, Filming, Turntable},
        timeline::Timeline,
        work::OpenDocument,
    },
    base::{
        Error, Phrase, Result, StoredFile, files,
        notes::Note,
        progress::{Progress, Stage},
    },
    facade::{
        Motion, Video,
        launch::{DrawingCost, Launch, Picture},
    },
    stand::view::View,
};
use bevy::{prelude::*, time::TimeUpdateStrategy};
use image::RgbImage;
use std::{
    io::{self, Write},
    process::{Child, Command, Stdio},
    time::Duration,
};

const FRAMES_A_SECOND: f64 = 24.0;
/// A growing tree stands finished for this last share of the video, so that it can be looked at.
const RESTING_SHARE: f32 = 0.1;

pub fn video(
    mut launch: Launch,
    video: Video,
    file: &StoredFile,
    progress: Progress,
) -> Result<Vec<Note>> {
    if video.motion == Motion::Tour {
        launch.viewpoint.view = Some(View::Walk);
    }
    // The encoders need sides that are even.
    let size = video.size.map(|side| side.next_multiple_of(2));
    let first_year = launch.document.wanted_year();
    let (mut renderer, _) = Renderer::of(&launch, &Picture::of_size(size), wgpu::Backends::all())?;
    renderer.world().insert_resource(Filming);
    // The compared trees are built fully grown first, which fixes their scale.
    renderer.build()?;

    let count = ((video.seconds * FRAMES_A_SECOND).round() as usize).max(2);
    let mut sink = Sink::open(file, size)?;
    for number in 0..count {
        let done = number as f32 / count as f32;
        progress(Stage::new(Phrase("progress-filming"), done))?;
        let to_last = number as f32 / (count - 1) as f32;
        let grown = (to_last / (1.0 - RESTING_SHARE)).min(1.0);

        let world = renderer.world();
        match video.motion {
            Motion::Growing => world.resource_mut::<Chosen<Turntable>>().0.age = grown,
            Motion::Turning => {
                world.resource_mut::<Chosen<Turntable>>().0.turn = done * std::f32::consts::TAU
            }
            Motion::Years(years) => {
                let passed = grown * years as f32;
                world
                    .resource_mut::<OpenDocument>()
                    .go_to(first_year + passed as u32);
                world.resource_mut::<Timeline>().share = passed.fract();
            }
            Motion::Tour => walk_one_frame(&mut renderer)?,
        }
        renderer.build()?;
        sink.add(
            number,
            renderer.capture(&mut DrawingCost::default())?.into_rgb8(),
        )?;
    }
    sink.finish(file)
}

/// Lets the clock run for one frame of the video. It then stands still while that frame is built and drawn.
fn walk_one_frame(renderer: &mut Renderer) -> Result<()> {
    let frame_time = Duration::from_secs_f64(FRAMES_A_SECOND.recip());
    renderer.world().resource_mut::<Rig>().is_touring = true;
    renderer
        .world()
        .insert_resource(TimeUpdateStrategy::ManualDuration(frame_time));
    renderer.frame()?;
    renderer
        .world()
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
    Ok(())
}

/// Where the frames go.
enum Sink {
    Encoder(Encoder),
    /// With no ffmpeg, they are numbered pictures in this folder.
    Pictures(StoredFile),
}

/// ffmpeg writes a draft, so that a failure leaves an earlier video as it was.
struct Encoder {
    ffmpeg: Child,
    draft: files::TemporaryPath,
}

impl Sink {
    fn open(file: &StoredFile, size: [u32; 2]) -> Result<Self> {
        match Encoder::start(&file.extension(), size) {
            Ok(encoder) => Ok(Self::Encoder(encoder)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                // A new folder keeps the frames of two videos from being mixed.
                let folder = file
                    .numbered_siblings("frames", "")
                    .find(|folder| !folder.exists())
                    .expect("numbers do not run out");
                folder.create_folder().map_err(failure)?;
                Ok(Self::Pictures(folder))
            }
            Err(error) => Err(failure(error)),
        }
    }

    fn add(&mut self, number: usize, frame: RgbImage) -> Result<()> {
        match self {
            Self::Encoder(encoder) => encoder.add(&frame),
            Self::Pictures(folder) => folder
                .within(format!("{number:04}.png"))
                .write_png(&frame.into()),
        }
    }

    fn finish(self, file: &StoredFile) -> Result<Vec<Note>> {
        match self {
            Self::Encoder(mut encoder) => {
                encoder.wait()?;
                let draft = file.store().without_inputs().file(&encoder.draft);
                file.write_bytes(&draft.read_as_it_is()?)?;
                Ok(Vec::new())
            }
            Self::Pictures(folder) => Ok(vec![Note::warning(AppMessage::NoFfmpeg {
                folder: folder.path().into(),
                rate: FRAMES_A_SECOND,
                path: file.path().into(),
            })]),
        }
    }
}

impl Encoder {
    fn start(extension: &str, [width, height]: [u32; 2]) -> io::Result<Self> {
        let codec = match extension {
            "webm" => "-c:v libvpx-vp9 -crf 33 -b:v 0 -deadline realtime -cpu-used 6",
            _ => "-c:v libx264 -movflags +faststart",
        };
        let arguments = format!(
            "-loglevel error -y -f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {FRAMES_A_SECOND} -i - \
             -vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv420p {codec} -f {extension}"
        );
        let draft = files::temporary_path()?;
        let ffmpeg = Command::new("ffmpeg")
            .args(arguments.split_whitespace())
            .arg(&draft)
            .stdin(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        Ok(Self { ffmpeg, draft })
    }

    fn add(&mut self, frame: &RgbImage) -> Result<()> {
        let input = self.ffmpeg.stdin.as_mut().expect("it is piped");
        // If ffmpeg has stopped, its own words say more than a broken pipe does.
        input
            .write_all(frame)
            .or_else(|error| self.wait().and(Err(failure(error))))
    }

    /// Ends the input, and waits until ffmpeg has finished.
    fn wait(&mut self) -> Result<()> {
        self.ffmpeg.stdin = None;
        let complaints = self.ffmpeg.stderr.take().map(io::read_to_string);
        let complaints = complaints.transpose().map_err(failure)?.unwrap_or_default();
        if self.ffmpeg.wait().map_err(failure)?.success() {
            Ok(())
        } else {
            Err(failure(complaints.trim()))
        }
    }
}

impl Drop for Encoder {
    /// After a cancel, ffmpeg must end before its draft is removed.
    fn drop(&mut self) {
        let _ = self.wait();
    }
}

fn failure(reason: impl ToString) -> Error {
    Error::input(AppMessage::VideoFailed {
        reason: reason.to_string(),
    })
}
