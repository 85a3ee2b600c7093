//! Plays the wind, the walker's steps and the sounds of the tools. With no audio device, all is silent.

mod synthesis;

use super::{
    Step,
    camera::Rig,
    preferences::Preferences,
    settings::{Chosen, Mode},
    stand::OpenStand,
};
use crate::stand::view::View;
use bevy::{
    audio::{AddAudioSource, ChannelCount, Decodable, SampleRate, Source, Volume},
    prelude::*,
};
use std::{collections::HashMap, sync::Arc, time::Duration};

/// A foot comes down after each stretch of this length.
const STRIDE_M: f32 = 1.1;
/// A longer move within one frame is a jump to another place.
const MAX_WALKED_M: f32 = 2.0;
/// Steps are played at these speeds in turn, so that they do not sound like a machine.
const STEP_SPEEDS: [f32; 5] = [1.0, 0.88, 1.07, 0.94, 1.14];

/// Something has happened that can be heard.
#[derive(Message, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cue {
    Step,
    Paint,
    Click,
    /// The saw, and then the fall.
    Felling,
    Success,
}

pub fn plugin(app: &mut App) {
    app.add_audio_source::<Sound>();
    app.add_systems(Startup, start_wind);
    app.add_systems(
        Update,
        (count_steps, play_cues, follow_volume)
            .chain()
            .after(Step::Draw),
    );
}

/// ALSA prints a page of complaints where there is no sound card. This takes those of the calling thread.
pub fn silence_driver() {
    #[cfg(target_os = "linux")]
    drop(alsa::Output::local_error_handler());
}

#[derive(Asset, TypePath)]
struct Sound(Arc<[f32]>);

struct Playing {
    samples: Arc<[f32]>,
    played: usize,
}

impl Decodable for Sound {
    type Decoder = Playing;

    fn decoder(&self) -> Playing {
        Playing {
            samples: self.0.clone(),
            played: 0,
        }
    }
}

impl Iterator for Playing {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.played += 1;
        self.samples.get(self.played - 1).copied()
    }
}

impl Source for Playing {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        synthesis::SAMPLE_RATE
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

#[derive(Component)]
struct Wind;

fn start_wind(mut commands: Commands, mut sounds: ResMut<Assets<Sound>>) {
    let wind = sounds.add(Sound(synthesis::wind().into()));
    commands.spawn((
        Wind,
        AudioPlayer(wind),
        PlaybackSettings::LOOP.with_volume(Volume::SILENT),
    ));
}

/// The wind is heard only among the trees, and only while the window is in use.
fn follow_volume(
    (preferences, window): (Res<Chosen<Preferences>>, Single<&Window>),
    (rig, mode, stand): (Res<Rig>, Res<State<Mode>>, Option<Res<OpenStand>>),
    mut wind: Single<&mut AudioSink, With<Wind>>,
) {
    let is_heard =
        window.focused && stand.is_some() && *mode == Mode::Stand && rig.view == View::Walk;
    wind.set_volume(if is_heard {
        volume(&preferences)
    } else {
        Volume::SILENT
    });
}

/// The ear hears the square as an even rise.
fn volume(preferences: &Preferences) -> Volume {
    Volume::Linear(preferences.comfort.volume.powi(2))
}

fn count_steps(
    rig: Res<Rig>,
    mut cues: MessageWriter<Cue>,
    mut last_place: Local<Vec2>,
    mut walked_m: Local<f32>,
) {
    let moved_m = std::mem::replace(&mut *last_place, rig.walker.at).distance(rig.walker.at);
    if moved_m < MAX_WALKED_M && rig.view == View::Walk {
        *walked_m += moved_m;
    }
    if *walked_m > STRIDE_M {
        *walked_m = 0.0;
        cues.write(Cue::Step);
    }
}

/// It is skipped while the wind has no sink, which means that there is no device.
fn play_cues(
    mut commands: Commands,
    (preferences, _device): (Res<Chosen<Preferences>>, Single<&AudioSink, With<Wind>>),
    mut cues: MessageReader<Cue>,
    mut sounds: ResMut<Assets<Sound>>,
    (mut made, mut steps): (Local<HashMap<Cue, Handle<Sound>>>, Local<usize>),
) {
    for &cue in cues.read() {
        let sound = made
            .entry(cue)
            .or_insert_with(|| sounds.add(Sound(synthesis::of(cue).into())));
        let mut settings = PlaybackSettings::DESPAWN.with_volume(volume(&preferences));
        if cue == Cue::Step {
            *steps += 1;
            settings.speed = STEP_SPEEDS[*steps % STEP_SPEEDS.len()];
        }
        commands.spawn((AudioPlayer(sound.clone()), settings));
    }
}
