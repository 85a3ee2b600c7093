//! Unless a book is named, the expected values are those of R's package survey 4.5: `svymean`, and `confint` with `degf`.

use super::*;
use crate::stand::scene::fixtures::near;

fn design(plots: impl IntoIterator<Item = (usize, usize)>, sizes: &[f64]) -> SampleDesign {
    let plots = plots
        .into_iter()
        .map(|(stratum, cluster)| Membership { stratum, cluster });
    SampleDesign::new(plots, |stratum| sizes[stratum])
}

fn check(estimate: Estimate, expected: [f64; 4]) {
    let Estimate {
        mean,
        standard_error,
        low,
        high,
    } = estimate;
    for (found, expected) in [Some(mean), standard_error, low, high]
        .into_iter()
        .zip(expected)
    {
        near(found.unwrap(), expected, 1e-5);
    }
}

#[test]
fn students_t_is_that_of_r() {
    for (degrees, t) in [
        (1, 12.706205),
        (2, 4.302653),
        (3, 3.182446),
        (9, 2.262157),
        (200, 1.971896),
    ] {
        near(student_t(degrees), t, 1e-6);
    }
}

#[test]
fn a_simple_sample_gives_its_limits_and_the_plots_needed() {
    let values = [16.0, 24.0, 0.0, 32.0, 20.0];
    let design = design((0..5).map(|plot| (0, plot)), &[1.0]);
    let estimate = design.estimate(|plot| values[plot]);
    check(estimate, [18.4, 5.306600, 3.666517, 33.133483]);
    assert_eq!(design.plots_needed(estimate, 10.0), Some(163));
    assert_eq!(design.plots_needed(estimate, 50.0), Some(9));
}

/// Freese 1962, Elementary Forest Sampling, has pine, upland and bottomland hardwoods on 320, 140 and 340 acres.
#[test]
fn strata_give_the_mean_of_freeses_example() {
    let cubic_feet = [
        [570, 510, 600, 640, 590, 780, 480, 670, 700, 560],
        [520, 630, 810, 710, 760, 580, 770, 890, 860, 840],
        [420, 540, 320, 210, 180, 270, 290, 260, 200, 350],
    ];
    let design = design(
        (0..30).map(|plot| (plot / 10, plot)),
        &[320.0, 140.0, 340.0],
    );
    let estimate = design.estimate(|plot| cubic_feet[plot / 10][plot % 10].into());
    check(estimate, [502.175, 19.946500, 461.248163, 543.101837]);
}

#[test]
fn clusters_of_unequal_size_are_the_sampling_units() {
    let values = [12, 18, 15, 30, 34, 0, 8, 22, 26, 21, 27];
    let design = design(
        [1, 1, 1, 2, 2, 3, 3, 4, 4, 4, 4].map(|cluster| (0, cluster)),
        &[1.0],
    );
    check(
        design.estimate(|plot| values[plot].into()),
        [19.363636, 4.808374, 4.061244, 34.666029],
    );
}

#[test]
fn a_stratum_of_one_plot_leaves_the_error_unknown() {
    let design = design([(0, 0), (0, 1), (1, 2)], &[3.0, 1.0]);
    let estimate = design.estimate(|plot| [10.0, 20.0, 35.0][plot]);
    near(estimate.mean, 0.75 * 15.0 + 0.25 * 35.0, 1e-9);
    assert_eq!([estimate.standard_error, estimate.low], [None, None]);
    assert_eq!(design.plots_needed(estimate, 10.0), None);
}
