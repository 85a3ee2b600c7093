//! How near fits come to known skeletons, beside a pole of sticks and TreeQSM. docs/trust.md has the table.
//!
//! TreeQSM runs if `STANDWALK_PYTHON` names a Python that has the package pytlidar.

mod common;
#[path = "../tests/skeletons/scanner.rs"]
mod scanner;
#[path = "../tests/skeletons/wood.rs"]
mod wood;

use common::{PROGRAM, milliseconds, run, scratch};
use scanner::Scan;
use std::process::Command;
use wood::Wood;

const FORMS: [&str; 5] = [
    "broadleaf",
    "conifer",
    "weeping",
    "windswept",
    "pear-open-centre",
];
/// Other trees and scans than those that the tests use, and that the settings were chosen on.
const SEED: u64 = 7;

fn read(path: &str) -> Wood {
    Wood::from_csv(&std::fs::read_to_string(path).expect("it was written"))
}

fn report(method: &str, fit: &Wood, truth: &Wood, seconds: f64) {
    let verdict = fit.against(truth);
    let met = if verdict.meets_the_targets() {
        "met"
    } else {
        ""
    };
    println!("  {method:<16}{verdict}  {seconds:6.1} s  {met}");
}

fn main() {
    let [cloud, skeleton] = ["known.xyz", "known.csv"].map(scratch);
    let python = std::env::var_os("STANDWALK_PYTHON");

    for form in FORMS {
        run(
            PROGRAM,
            &[
                "form",
                form,
                "--seed",
                &SEED.to_string(),
                "--skeleton",
                &skeleton,
            ],
        );
        let truth = read(&skeleton);

        for scan in [
            Scan::Tripods,
            Scan::Handheld,
            Scan::TripodsInLeaf,
            Scan::Airborne,
        ] {
            let points = scan.of(&truth, SEED);
            std::fs::write(&cloud, scanner::as_text(&points))
                .expect("the scratch folder is writable");
            println!("{form}, {scan:?}, {} points", points.len());

            let time_ms = milliseconds(|| {
                run(
                    PROGRAM,
                    &["fit", &cloud, "--ground", "0", "--skeleton", &skeleton],
                )
            });
            report("Standwalk", &read(&skeleton), &truth, time_ms / 1000.0);
            report(
                "Pole of sticks",
                &Wood::pole_of_sticks(&points, truth.0[0].radii_m[0]),
                &truth,
                0.0,
            );

            // TreeQSM is meant for bare trees.
            let Some(python) = python
                .as_ref()
                .filter(|_| matches!(scan, Scan::Tripods | Scan::Handheld))
            else {
                continue;
            };
            let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/treeqsm.py");
            let output = Command::new(python)
                .args([script, &cloud, &skeleton])
                .output()
                .expect("Python starts");
            let said = String::from_utf8_lossy(&output.stdout);
            match said
                .lines()
                .find_map(|line| line.strip_prefix("seconds ")?.parse().ok())
            {
                Some(seconds) if output.status.success() => {
                    report("TreeQSM", &read(&skeleton), &truth, seconds)
                }
                _ => println!("  TreeQSM failed"),
            }
        }
    }
}
