//! Against hemispherical photographs on two plots. With `--nocapture` this prints docs/trust.md's table.

use super::common::*;

struct Score {
    rmse: f64,
    bias: f64,
    r: f64,
    /// The RMSE of the measured mean, taken for every point.
    of_constant: f64,
}

fn score(modelled: &[Row], measured: &[Row], part: &str) -> Score {
    assert_eq!(column(modelled, "id"), column(measured, "id"));
    let pairs: Vec<[f64; 2]> = modelled
        .iter()
        .zip(measured)
        .map(|(a, b)| [number(a, part), number(b, part)])
        .collect();
    let mean = |term: &dyn Fn([f64; 2]) -> f64| {
        pairs.iter().map(|pair| term(*pair)).sum::<f64>() / pairs.len() as f64
    };

    let means = [0, 1].map(|side| mean(&|pair| pair[side]));
    let spreads = [0, 1].map(|side| mean(&|pair| (pair[side] - means[side]).powi(2)).sqrt());
    Score {
        rmse: mean(&|[a, b]| (a - b).powi(2)).sqrt(),
        bias: means[0] - means[1],
        r: mean(&|[a, b]| (a - means[0]) * (b - means[1])) / (spreads[0] * spreads[1]),
        of_constant: spreads[1],
    }
}

/// With the defaults, and with five ways of filling the corners.
fn meets_the_targets(folder: &Folder, plot: &str, options: &str, max_rmse: f64) {
    let files = format!("data/light/{plot}");
    let measured = rows(&folder.read(&format!("{files}_sensors.csv")));
    for seed in 0..5 {
        let modelled = rows(&folder.run(&format!(
            "standwalk light {files}_trees.csv --outline {files}_outline.csv --at {files}_sensors.csv {options} --seed {seed}"
        )));
        let Score {
            rmse,
            bias,
            r,
            of_constant,
        } = score(&modelled, &measured, "pacl");
        let direct_r = score(&modelled, &measured, "pacl_direct").r;
        println!(
            "{plot}, seed {seed}: RMSE {rmse:.3} ({of_constant:.3}), bias {bias:+.3}, r {r:.2}, direct {direct_r:.2}"
        );

        assert!(
            rmse <= max_rmse && bias.abs() <= 0.025,
            "{plot}: {rmse}, {bias}"
        );
        assert!(r >= 0.55 && direct_r >= 0.70, "{plot}: {r}, {direct_r}");
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn cloture20() {
    meets_the_targets(
        &Folder::with_field_data(),
        "cloture20",
        "--latitude 50.03617",
        0.085,
    );
}

/// Its latitude comes from its coordinates. Its ground falls 6.489° toward 43.536°.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn irres1() {
    let folder = Folder::with_field_data();
    let (east, north) = 43.536f64.to_radians().sin_cos();
    let corner = |[x, y]: [f64; 2]| {
        let z = 500.0 - 6.489f64.to_radians().tan() * (x * east + y * north);
        format!("{},{},{z}\n", 263_000.0 + x, 114_200.0 + y)
    };
    let corners = [[0.0, 0.0], [300.0, 0.0], [0.0, 300.0], [300.0, 300.0]].map(corner);
    folder.write("slope.csv", &format!("x,y,z\n{}", corners.concat()));

    meets_the_targets(
        &folder,
        "irres1",
        "--crs EPSG:31370 --terrain slope.csv",
        0.045,
    );
    meets_the_targets(&folder, "irres1", "--latitude 50.32875", 0.045);
}
