//! Runs the program on generated stands, and prints figures beside their targets.
#![allow(dead_code, reason = "each program that includes this uses only a part")]

use std::{path::PathBuf, process::Command, time::Instant};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_standwalk");

pub fn scratch(name: &str) -> String {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join(name)
        .display()
        .to_string()
}

/// Returns stdout and stderr.
pub fn run(program: &str, arguments: &[&str]) -> (String, String) {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .expect("the program starts");
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{arguments:?}: {errors}");
    (out, errors)
}

/// A synthetic fir stand at 920 stems a hectare.
pub fn stand(trees: usize) -> String {
    let path = scratch(&format!("stand-{trees}.csv"));
    run(
        PROGRAM,
        &["generate", "--trees", &trees.to_string(), "-o", &path],
    );
    path
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = std::hint::black_box(work());
    start.elapsed().as_secs_f64() * 1000.0
}

pub fn show(what: &str, value: f64, unit: &str) {
    println!("{what:<58}{value:>10.3} {unit}");
}

pub fn at_most(what: &str, value: f64, unit: &str, limit: f64) {
    show(
        what,
        value,
        &format!(
            "{unit:<8} at most {limit}: {}",
            if value <= limit { "met" } else { "MISSED" }
        ),
    );
}

pub fn at_least(what: &str, value: f64, unit: &str, limit: f64) {
    show(
        what,
        value,
        &format!(
            "{unit:<8} at least {limit}: {}",
            if value >= limit { "met" } else { "MISSED" }
        ),
    );
}
