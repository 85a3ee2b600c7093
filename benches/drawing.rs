//! Frame times, triangles and memory of `render` at 1280x720. It needs GNU time for the memory.

mod common;

use common::*;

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
        // From the side, a million trees are a band a few pixels high.
        let pixels_per_edge = if options.contains("--view side") {
            2000
        } else {
            100
        };

        let greens: Vec<u8> = image::open(&picture)
            .expect("a picture")
            .into_rgb8()
            .pixels()
            .map(|pixel| pixel[1])
            .collect();

        assert!(
            greens
                .windows(2)
                .filter(|pair| pair[0].abs_diff(pair[1]) > 8)
                .count()
                > greens.len() / pixels_per_edge,
            "{options}: the frame shows no forest"
        );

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

    fn get(&self, field: &str) -> f64 {
        self.report[field].as_f64().expect("a number")
    }
}

/// A year's step is shown by the frame in which it is asked for, so that frame's time is the delay.
fn timeline() {
    let frame = |options: &str| {
        Frame::of(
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

fn main() {
    timeline();
    let [small, middle, large] = [10_000, 100_000, 1_000_000].map(stand);
    // The mean over four headings, so that no lucky view decides. The three cases take turns, and each counts its
    // best of four runs, so that a slow spell of the machine decides nothing either.
    let cases = [
        (&small, "--frames 1 --baseline"),
        (&small, "--frames 7"),
        (&middle, "--frames 7"),
    ];

    let mut best_ms = [[f64::MAX; 4]; 3];
    for (view, heading) in [10, 100, 190, 280].into_iter().enumerate().cycle().take(16) {
        for ((stand, options), best_ms) in cases.iter().zip(&mut best_ms) {
            let frame = Frame::of(
                stand,
                &format!("--view walk --quality low --heading {heading} {options}"),
            );
            best_ms[view] = best_ms[view].min(frame.get("frame_ms"));
        }
    }

    let [baseline_ms, small_ms, middle_ms] = best_ms.map(|views| views.iter().sum::<f64>() / 4.0);
    show("Eye-level frame, 10,000 trees, baseline", baseline_ms, "ms");
    show("Eye-level frame, 10,000 trees, low", small_ms, "ms");

    at_least(
        "  speed against the baseline",
        baseline_ms / small_ms,
        "times",
        4.0,
    );

    show("Eye-level frame, 100,000 trees, low", middle_ms, "ms");
    at_most("  against 10,000", middle_ms / small_ms, "times", 1.3);
    let walking = Frame::of(&middle, "--view walk --quality low --tour --frames 60");

    at_most(
        "Main-world update while walking, 100,000 trees, low",
        walking.get("update_ms"),
        "ms",
        4.0,
    );

    at_most(
        "  high",
        Frame::of(&middle, "--view walk --quality high --tour --frames 7").get("update_ms"),
        "ms",
        4.0,
    );

    for (stand, name, limit_gb) in [(&middle, "100,000", 0.7), (&large, "1,000,000", 2.0)] {
        let views = |options: &str| {
            ["oblique", "top", "side", "walk"]
                .map(|view| Frame::of(stand, &format!("--view {view}{options}")))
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
