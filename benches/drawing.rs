//! Frame times, triangles and memory of `render` at 1280x720. It needs GNU time for the memory.

mod common;

use common::*;

const VIEWS: [&str; 4] = ["oblique", "top", "side", "walk"];

/// Of 10,000, 100,000 and 1,000,000 trees.
type Stands = [String; 3];

struct Frame {
    report: serde_json::Value,
    peak_gb: f64,
}

impl Frame {
    fn of(stand: &str, options: &str) -> Self {
        let picture = scratch("frame.png");
        let mut arguments = vec![
            "-f", "%M", PROGRAM, "render", stand, "--json", "-o", &picture,
        ];
        arguments.extend(options.split(' '));
        let (out, errors) = run("/usr/bin/time", &arguments);

        let peak_kib: f64 = errors
            .lines()
            .last()
            .and_then(|line| line.parse().ok())
            .expect("time prints the peak");

        Self {
            report: serde_json::from_str(&out).expect("JSON"),
            peak_gb: peak_kib * 1024.0 / 1e9,
        }
    }

    /// The picture must differ from the same one without its trees.
    fn of_forest(stand: &str, options: &str) -> Self {
        let pixels = || {
            image::open(scratch("frame.png"))
                .expect("a picture")
                .into_rgb8()
        };
        Self::of(stand, &format!("{options} --no-trees"));
        let treeless = pixels();
        let frame = Self::of(stand, options);

        // From the side, a million trees are a band a few pixels high.
        let least_share = if options.contains("--view side") {
            0.001
        } else {
            0.1
        };
        let forest = pixels();
        let changed = forest
            .pixels()
            .zip(treeless.pixels())
            .filter(|(a, b)| (0..3).any(|part| a[part].abs_diff(b[part]) > 16));
        let share = changed.count() as f64 / (forest.len() / 3) as f64;
        assert!(
            share > least_share,
            "{options}: trees make only {share} of the frame"
        );
        frame
    }

    fn get(&self, field: &str) -> f64 {
        self.report[field].as_f64().expect("a number")
    }
}

/// A year's step is shown by the frame in which it is asked for, so that frame's time is the delay.
fn timeline() {
    let frame = |options: &str| {
        Frame::of_forest(
            &stand(5000),
            &format!("--view walk --quality low --year 40 --frames 30{options}"),
        )
    };
    let still = frame("");
    let stepping = frame(" --step-years");

    show(
        "Frame that steps a year, 5,000 trees, low",
        stepping.get("frame_ms"),
        "ms",
    );
    at_most(
        "  against a still one",
        stepping.get("frame_ms") / still.get("frame_ms"),
        "times",
        2.0,
    );
    show("  its main-world update", stepping.get("update_ms"), "ms");
}

/// Each case's frame time, as the mean over the views, so that no lucky view decides. The cases take turns, and each
/// counts its best of three runs, so that a slow spell of the machine decides nothing either.
fn side_by_side<const N: usize>(cases: [(&str, &str); N], views: &[String]) -> [f64; N] {
    let mut best_ms = [(); N].map(|()| vec![f64::MAX; views.len()]);
    for round in 0..3 {
        let draw = if round == 0 {
            Frame::of_forest
        } else {
            Frame::of
        };
        for (number, view) in views.iter().enumerate() {
            for ((stand, options), best_ms) in cases.iter().zip(&mut best_ms) {
                let frame = draw(stand, &format!("{view} --quality low {options}"));
                best_ms[number] = best_ms[number].min(frame.get("frame_ms"));
            }
        }
    }
    best_ms.map(|times| times.iter().sum::<f64>() / views.len() as f64)
}

fn walking([small, middle, _]: &Stands) {
    let cases: [(&str, &str); 6] = [
        (small, "--frames 1 --baseline"),
        (small, "--frames 7"),
        (small, "--frames 7 --render-scale 0.5"),
        (small, "--frames 7 --render-scale 0.4"),
        (small, "--frames 7 --render-scale 0.3"),
        (middle, "--frames 7"),
    ];
    let views = [10, 100, 190, 280].map(|heading| format!("--view walk --heading {heading}"));
    let [
        baseline_ms,
        full_ms,
        half_ms,
        coarse_ms,
        least_ms,
        middle_ms,
    ] = side_by_side(cases, &views);

    show("Eye-level frame, 10,000 trees, baseline", baseline_ms, "ms");
    for (scale, ms, target) in [
        (1.0, full_ms, 17.0),
        (0.5, half_ms, 25.0),
        (0.4, coarse_ms, 25.0),
        (0.3, least_ms, 25.0),
    ] {
        show(
            &format!("Eye-level frame, 10,000 trees, low, render scale {scale}"),
            ms,
            "ms",
        );
        at_least(
            "  speed against the baseline",
            baseline_ms / ms,
            "times",
            target,
        );
    }
    show("Eye-level frame, 100,000 trees, low", middle_ms, "ms");
    at_most("  against 10,000", middle_ms / full_ms, "times", 1.3);
}

fn overview([small, _, large]: &Stands) {
    let cases: [(&str, &str); 2] = [(small, "--frames 7"), (large, "--frames 7")];
    let [small_ms, large_ms] = side_by_side(cases, &["--view oblique".into()]);
    show("Overview, 10,000 trees, low", small_ms, "ms");
    show("Overview, 1,000,000 trees, low", large_ms, "ms");
    at_most("  against 10,000", large_ms / small_ms, "times", 2.0);

    let peak_gb =
        |view: &str| Frame::of(large, &format!("--view {view} --quality low --frames 7")).peak_gb;
    at_most(
        "Peak memory, 1,000,000 trees, low",
        VIEWS.map(peak_gb).into_iter().fold(0.0, f64::max),
        "GB",
        1.0,
    );
}

/// An argument names the only part to run.
fn main() {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let stands = [10_000, 100_000, 1_000_000].map(stand);
    let parts: [(&str, &dyn Fn()); 4] = [
        ("timeline", &timeline),
        ("walking", &|| walking(&stands)),
        ("overview", &|| overview(&stands)),
        ("budgets", &|| budgets(&stands)),
    ];
    for (name, part) in parts {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            part();
        }
    }
}

fn budgets([_, middle, large]: &Stands) {
    let walking = Frame::of(middle, "--view walk --quality low --tour --frames 60");
    at_most(
        "Main-world update while walking, 100,000 trees, low",
        walking.get("update_ms"),
        "ms",
        4.0,
    );

    at_most(
        "  high",
        Frame::of(middle, "--view walk --quality high --tour --frames 7").get("update_ms"),
        "ms",
        4.0,
    );

    for (stand, name, limit_gb) in [(middle, "100,000", 0.7), (large, "1,000,000", 2.0)] {
        let views = |options: &str| {
            VIEWS.map(|view| Frame::of_forest(stand, &format!("--view {view}{options}")))
        };

        let frames = views(" --quality high");
        let usual = views("");
        let most = |value: &dyn Fn(&Frame) -> f64| frames.iter().map(value).fold(0.0, f64::max);

        at_most(
            &format!("Triangles, most of four views, high, {name} trees"),
            most(&|frame| frame.get("triangles")) / 1e6,
            "million",
            5.0,
        );

        at_most(
            "  peak memory, high",
            most(&|frame| frame.peak_gb),
            "GB",
            limit_gb,
        );

        at_most(
            "  peak memory, default quality",
            usual.iter().map(|frame| frame.peak_gb).fold(0.0, f64::max),
            "GB",
            limit_gb,
        );

        at_most(
            "  picking a tree",
            most(&|frame| frame.get("pick_ms")),
            "ms",
            2.0,
        );
    }

    // The driver's memory swings by some tens of megabytes, so the run is long enough for a leak to pass that.
    let peak_gb = |frames: u32| {
        Frame::of(
            "orchard",
            &format!("--view walk --quality low --size 160x90 --frames {frames}"),
        )
        .peak_gb
    };

    at_most(
        "Peak memory after 1,500 frames, less that after 100",
        peak_gb(1500) - peak_gb(100),
        "GB",
        0.03,
    );

    println!("Adapter: {}", walking.report["adapter"]);
}
