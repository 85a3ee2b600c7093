//! Makes each sound from filtered noise and a few tones. Times are in seconds, and pitches in hertz.

use super::Cue;
use crate::{
    app::felling::{FALLING_SECONDS, SAWING_SECONDS},
    base::{maths::smoothstep, random::Random},
};
use std::{f32::consts::TAU, num::NonZeroU32};

pub const SAMPLE_RATE: NonZeroU32 = NonZeroU32::new(22_050).expect("it is not zero");
const TICK: f32 = 1.0 / SAMPLE_RATE.get() as f32;
/// The wind repeats after this time, in which its gusts come a whole number of times.
const WIND_SECONDS: f32 = 16.0;

/// White noise, less what lies outside two pitches.
struct Noise {
    random: Random,
    /// The noise, smoothed once at the lower pitch and twice at the higher.
    smoothed: [f32; 3],
}

impl Noise {
    fn new(seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            smoothed: [0.0; 3],
        }
    }

    fn between(&mut self, low_hz: f32, high_hz: f32) -> f32 {
        let share = |pitch_hz: f32| 1.0 - (-TAU * pitch_hz * TICK).exp();
        let [low, once, twice] = &mut self.smoothed;
        *once += share(high_hz) * (self.random.range(-1.0, 1.0) - *once);
        *twice += share(high_hz) * (*once - *twice);
        *low += share(low_hz) * (*twice - *low);
        *twice - *low
    }
}

/// Twigs that snap: clicks at random moments.
struct Snaps {
    random: Random,
    ringing: f32,
}

impl Snaps {
    /// Each click keeps this share of its strength from one sample to the next.
    const RINGING: f32 = 0.985;

    fn new() -> Self {
        Self {
            random: Random::new(7),
            ringing: 0.0,
        }
    }

    fn at_rate(&mut self, per_second: f32) -> f32 {
        if self.random.range(0.0, 1.0) < per_second * TICK {
            self.ringing = self.random.range(0.3, 1.0);
        }
        self.ringing *= Self::RINGING;
        self.ringing * self.random.range(-1.0, 1.0)
    }
}

fn tone(pitch_hz: f32, time: f32) -> f32 {
    (TAU * pitch_hz * time).sin()
}

/// It is 0 before time 0, rises within a few milliseconds, and then dies away.
fn struck(time: f32, lasting: f32) -> f32 {
    smoothstep(0.0, 0.004, time) * (-time.max(0.0) / lasting).exp()
}

/// Samples a sound, and scales it so that its loudest sample is `peak`.
fn record(seconds: f32, peak: f32, mut at_time: impl FnMut(f32) -> f32) -> Vec<f32> {
    let samples =
        Vec::from_iter((0..(seconds / TICK) as u32).map(|number| at_time(number as f32 * TICK)));
    let loudest = samples.iter().fold(f32::MIN_POSITIVE, |loudest, sample| {
        sample.abs().max(loudest)
    });
    samples
        .into_iter()
        .map(|sample| sample * peak / loudest)
        .collect()
}

/// A low rush, with a hiss of leaves that rises in each gust.
pub fn wind() -> Vec<f32> {
    let [mut rush, mut leaves] = [1, 2].map(Noise::new);
    record(WIND_SECONDS, 0.22, |time| {
        let gust =
            0.5 + 0.3 * tone(2.0 / WIND_SECONDS, time) + 0.2 * tone(5.0 / WIND_SECONDS, time);
        rush.between(70.0, 300.0 + 400.0 * gust) * (0.4 + gust)
            + 0.25 * gust * gust * leaves.between(1500.0, 4500.0)
    })
}

pub fn of(cue: Cue) -> Vec<f32> {
    let mut noise = Noise::new(3);
    let mut snaps = Snaps::new();
    match cue {
        // A heel, and then dry leaves under the sole.
        Cue::Step => record(0.4, 0.25, |time| {
            let heel = 0.5 * tone(70.0, time) * struck(time, 0.03);
            heel + (noise.between(500.0, 2500.0) + 0.3 * snaps.at_rate(150.0))
                * struck(time - 0.02, 0.07)
        }),
        Cue::Paint => record(0.45, 0.3, |time| {
            noise.between(3500.0, 9000.0)
                * smoothstep(0.0, 0.02, time)
                * smoothstep(0.45, 0.3, time)
        }),
        Cue::Click => record(0.08, 0.3, |time| {
            (tone(1700.0, time) + noise.between(1000.0, 6000.0)) * struck(time, 0.01)
        }),
        Cue::Felling => felling(),
        // A rising major chord, as on a wooden xylophone.
        Cue::Success => record(1.6, 0.35, |time| {
            let note =
                |(start, pitch_hz): (f32, f32)| tone(pitch_hz, time) * struck(time - start, 0.22);
            [(0.0, 523.3), (0.13, 659.3), (0.26, 784.0)]
                .map(note)
                .iter()
                .sum()
        }),
    }
}

/// The saw, the hinge that cracks, the crown that rushes through the air, and the blow on the ground.
fn felling() -> Vec<f32> {
    const LANDING: f32 = SAWING_SECONDS + FALLING_SECONDS;
    /// A chainsaw fires this often when it idles, and when it cuts.
    const ENGINE_HZ: [f32; 2] = [48.0, 175.0];

    let [mut chain, mut crown, mut ground] = [4, 5, 6].map(Noise::new);
    let mut snaps = Snaps::new();
    let mut turns = 0.0;
    record(LANDING + 2.0, 0.8, |time| {
        let throttle = smoothstep(0.05, 0.35, time)
            * smoothstep(SAWING_SECONDS + 0.3, SAWING_SECONDS - 0.1, time);
        turns += (ENGINE_HZ[0] + (ENGINE_HZ[1] - ENGINE_HZ[0]) * throttle + 5.0 * tone(7.0, time))
            * TICK;
        let firing = 1.0 - 2.0 * f32::fract(turns);
        let running =
            smoothstep(0.0, 0.05, time) * smoothstep(SAWING_SECONDS + 0.7, SAWING_SECONDS, time);
        let saw = running
            * (0.16 * firing + 0.3 * throttle * firing.abs() * chain.between(900.0, 5000.0));

        let since_landing = time - LANDING;
        let falling =
            smoothstep(SAWING_SECONDS, LANDING, time) * smoothstep(0.1, 0.0, since_landing);
        let cracking = snaps.at_rate(
            22.0 * struck(time - SAWING_SECONDS, 1.2) + 260.0 * struck(since_landing, 0.25),
        );
        let blow = (0.6 * tone(52.0, time) + 7.0 * ground.between(30.0, 220.0))
            * struck(since_landing, 0.3);
        saw + 0.4 * cracking + 0.6 * falling.powi(4) * crown.between(400.0, 2600.0) + blow
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loudness(samples: &[f32], from: f32, to: f32) -> f32 {
        let part = &samples[(from / TICK) as usize..(to / TICK) as usize];
        (part.iter().map(|sample| sample * sample).sum::<f32>() / part.len() as f32).sqrt()
    }

    #[test]
    fn no_sound_clips_or_breaks_off() {
        for cue in [
            Cue::Step,
            Cue::Paint,
            Cue::Click,
            Cue::Felling,
            Cue::Success,
        ] {
            let samples = of(cue);
            assert!(samples.iter().all(|sample| sample.abs() <= 1.0), "{cue:?}");
            assert!(
                samples[0].abs() < 0.01 && samples[samples.len() - 1].abs() < 0.01,
                "{cue:?}"
            );
        }
    }

    #[test]
    fn the_blow_is_heard_when_the_tree_lands() {
        let samples = of(Cue::Felling);
        let landing = SAWING_SECONDS + FALLING_SECONDS;
        assert!(
            loudness(&samples, landing, landing + 0.2)
                > 3.0 * loudness(&samples, landing - 0.2, landing)
        );
    }

    #[test]
    fn the_wind_ends_as_loud_as_it_begins() {
        let samples = wind();
        let ratio = loudness(&samples, 0.0, 0.2)
            / loudness(&samples, WIND_SECONDS - 0.21, WIND_SECONDS - 0.01);
        assert!((0.75..1.33).contains(&ratio), "{ratio}");
    }
}
