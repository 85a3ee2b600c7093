//! Everything that is timed without drawing: terrain, scans, growth, light, derivation, fitting, summaries and projects.

mod common;

use common::*;

const TIME: &str = "/usr/bin/time";

/// Honda's monopodial tree (1971), with the branching angle 45, divergence 137.5, and factors 0.9, 0.6 and 0.707.
fn honda_rules() -> [String; 3] {
    [
        ("A", "&(45)", "B", "/(137.5) A"),
        ("B", "-(45) $", "C", "C"),
        ("C", "+(45) $", "B", "B"),
    ]
    .map(|(apex, turn, side, onward)| {
        format!("{apex}(l,w) -> !(w) F(l) [ {turn} {side}(l*0.6,w*0.707) ] {onward}(l*0.9,w*0.707)")
    })
}

/// A grammar that symbios reads too, and the steps that take it to some millions of modules.
struct Contest {
    name: &'static str,
    axiom: &'static str,
    rules: Vec<String>,
    steps: u32,
}

impl Contest {
    fn new(name: &'static str, axiom: &'static str, rules: &[&str], steps: u32) -> Self {
        let rules = rules.iter().map(ToString::to_string).collect();
        Self {
            name,
            axiom,
            rules,
            steps,
        }
    }

    fn peer(&self) -> usize {
        let mut system = symbios::System::new();
        system.max_capacity = usize::MAX;
        system.state.max_capacity = usize::MAX;
        for rule in &self.rules {
            system.add_rule(rule).expect("the rule is valid");
        }
        system.set_axiom(self.axiom).expect("the axiom is valid");
        system.derive(self.steps as usize).expect("it derives");
        system.state.len()
    }

    /// Standwalk is timed as a whole command, and symbios only as a library.
    fn run(&self) {
        let path = scratch("contest.lsys");
        let text = format!("axiom: {}\n{}", self.axiom, self.rules.join("\n"));
        std::fs::write(&path, text).expect("the scratch folder can be written");
        let steps = self.steps.to_string();
        let ours = || run(PROGRAM, &["derive", &path, "--steps", &steps, "--count"]).0;

        let count = self.peer();
        assert_eq!(ours().trim(), count.to_string());
        let (ours_ms, theirs_ms): (Vec<f64>, Vec<f64>) = (0..15)
            .map(|_| (milliseconds(ours), milliseconds(|| self.peer())))
            .unzip();
        let [ours_ms, theirs_ms] = [ours_ms, theirs_ms].map(median);
        show(
            &format!("Derive {}, {count} modules", self.name),
            ours_ms,
            "ms",
        );
        show("  symbios 1.5.1", theirs_ms, "ms");
        at_least(
            "  speed against symbios",
            theirs_ms / ours_ms,
            "times",
            15.0,
        );
    }
}

fn derivation() {
    let honda = honda_rules();
    let ternary = [
        "A -> !(1.732) F(50) [ &(19) F(50) A ] /(95) [ &(19) F(50) A ] /(133) [ &(19) F(50) A ]",
        "F(l) -> F(l*1.109)",
        "!(w) -> !(w*1.732)",
    ];
    let forked =
        ["A(s,w) : s >= 0.001 -> !(w) F(s) [ +(35) A(s*0.75,w*0.7) ] [ -(35) A(s*0.77,w*0.7) ]"];
    let weed = ["X -> F [ + X ] F [ - X ] + X", "F -> F F"];
    // No two of its modules are alike, so nothing can be copied.
    let numbered = ["A(n) -> F(n) [ +(35) A(n*2) ] [ -(35) A(n*2+1) ]"];
    for contest in [
        Contest::new(
            "Honda's tree",
            "A(1,10)",
            &honda.each_ref().map(String::as_str),
            19,
        ),
        Contest::new("a ternary tree", "!(1) F(200) A", &ternary, 12),
        Contest::new("a tree with a condition", "A(100,20)", &forked, 19),
        Contest::new("a weed", "X", &weed, 12),
        Contest::new("a tree of numbered twigs", "A(1)", &numbered, 19),
    ] {
        contest.run();
    }
}

fn command_ms(arguments: &[&str]) -> f64 {
    median(
        (0..3)
            .map(|_| milliseconds(|| run(PROGRAM, arguments)))
            .collect(),
    )
}

/// Each command reads its stand too. The mixed stand has the taller and wider crowns.
fn light() {
    for (kind, per_ha) in [("fir", 920), ("mixed", 420)] {
        let [small, large] = [1, 10].map(|hectares| {
            let path = scratch(&format!("light-{kind}-{hectares}.csv"));
            let trees = (hectares * per_ha).to_string();
            run(
                PROGRAM,
                &["generate", "--kind", kind, "--trees", &trees, "-o", &path],
            );
            path
        });
        let seconds = |path: &str, output: &str| {
            command_ms(&[
                "light",
                path,
                "--latitude",
                "50",
                "--resolution",
                "1",
                output,
            ]) / 1000.0
        };

        let hectare = seconds(&small, "--json");
        at_most(
            &format!("Light on 1 ha of {kind} stand, 1 m cells"),
            hectare,
            "s",
            5.0,
        );
        at_most(
            "  10 ha against that",
            seconds(&large, "--json") / hectare,
            "times",
            12.0,
        );
        show(
            "  the light of each tree on 1 ha",
            seconds(&small, "--trees"),
            "s",
        );
    }
}

fn fitting() {
    // A stem, and the outer half of an ellipsoid crown 12 m wide, filled by a low-discrepancy sequence.
    let point = |i: u32| {
        let [a, b, c] =
            [0.819_172_513, 0.671_043_607, 0.549_700_478].map(|step| (f64::from(i) * step).fract());
        let (radius, z) = if i.is_multiple_of(10) {
            (0.25, a * 7.0)
        } else {
            (
                12.0 * (a * (1.0 - a)).sqrt() * (0.5 + 0.5 * c),
                7.0 + 15.0 * a,
            )
        };

        let (sin, cos) = (b * std::f64::consts::TAU).sin_cos();
        format!("{:.3} {:.3} {z:.3}\n", radius * cos, radius * sin)
    };

    let path = scratch("cloud.xyz");
    std::fs::write(&path, (0..100_000).map(point).collect::<String>())
        .expect("the scratch folder is writable");

    at_most(
        "Read, fit and score 100,000 points",
        command_ms(&["fit", &path, "--json"]),
        "ms",
        1000.0,
    );
}

/// A cut's cost is that of building the tree again: parsing, deriving, cutting and meshing.
fn pruning() {
    let grammar = scratch("fitted.lsys");
    let cloud = scratch("twiggy.xyz");
    let point = |i: u32| {
        let [x, y, z] =
            [0.819_172_513, 0.671_043_607, 0.549_700_478].map(|step| (f64::from(i) * step).fract());
        format!("{:.3} {:.3} {:.3}\n", x * 13.0, y * 13.0, 3.0 + z * 10.0)
    };
    std::fs::write(&cloud, String::from_iter((0..6000).map(point)))
        .expect("the scratch folder is writable");
    run(PROGRAM, &["fit", &cloud, "--ground", "0", "-o", &grammar]);

    let trees = [
        (
            "a fitted tree",
            &grammar[..],
            "--steps 12 --cut 12:4000",
            100.0,
        ),
        (
            "a ten-year pear",
            "pear",
            "--steps 10 --cut 0:11 --cut 9:400",
            100.0,
        ),
        ("a 40-year oak", "oak", "--steps 40 --cut 5:3", 2000.0),
    ];
    for (name, form, options, limit_ms) in trees {
        // A tree is grown again from its start at every cut and every season, so this times all of its years.
        // The second of two in a row finds the species loaded, as a cut in the window does.
        let mut command = vec!["compare", "--json", form, form];
        command.extend(options.split(' '));
        let build = |_| {
            let figures: serde_json::Value =
                serde_json::from_str(&run(PROGRAM, &command).0).expect("JSON");
            ["segments", "build_ms"].map(|field| figures[1][field].as_f64().expect("a number"))
        };
        let runs = Vec::from_iter((0..7).map(build));
        let what = format!("A season of {name}, pruned, of {} segments", runs[0][0]);
        at_most(
            &what,
            median(runs.iter().map(|run| run[1]).collect()),
            "ms",
            limit_ms,
        );
    }
}

fn summary() {
    let [small_ms, large_ms] =
        [100_000, 1_000_000].map(|trees| command_ms(&["stats", &stand(trees), "--json"]));
    show("stats, 100,000 rows", small_ms, "ms");
    at_most("stats, 1,000,000 rows", large_ms, "ms", 5000.0);
    at_most("  against 100,000", large_ms / small_ms, "times", 13.0);

    let mapped = stand(1_000_000);
    let unmapped = without_positions(&mapped);
    for (what, path) in [("with", mapped), ("without", unmapped)] {
        let ours_ms = command_ms(&["stats", &path, "--json"]);
        show(
            &format!("stats, 1,000,000 rows {what} positions"),
            ours_ms,
            "ms",
        );
        match pandas_ms(&path) {
            Some(theirs_ms) => at_most(
                "  against pandas' reading them",
                ours_ms / theirs_ms,
                "times",
                1.0,
            ),
            None => println!("  python3 has no pandas to compare with"),
        }
    }
}

/// Copies a generated stand without its fourth and fifth columns, which are x and y.
fn without_positions(path: &str) -> String {
    let text = std::fs::read_to_string(path).expect("the stand was written");
    let shorter = |line: &str| {
        let mut cells = Vec::from_iter(line.split(','));
        cells.drain(3..5);
        cells.join(",") + "\n"
    };
    let copy = scratch("unmapped.csv");
    std::fs::write(&copy, String::from_iter(text.lines().map(shorter)))
        .expect("the scratch folder is writable");
    copy
}

/// Times `read_csv` alone, without starting Python or importing pandas.
fn pandas_ms(path: &str) -> Option<f64> {
    const SCRIPT: &str = "import pandas, sys, timeit; \
        print(1000 * sorted(timeit.repeat(lambda: pandas.read_csv(sys.argv[1]), number=1, repeat=3))[1])";

    let output = std::process::Command::new("python3")
        .args(["-c", SCRIPT, path])
        .output()
        .ok()?;
    String::from_utf8_lossy(&output.stdout).trim().parse().ok()
}

/// Surveys put every tree that was not mapped at one position, such as 0,0.
fn summary_of_a_pile() {
    let summary_ms = |name: &str, piled_of_ten: u32| {
        let row = |number: u32| {
            let is_piled = number % 10 < piled_of_ten;
            let [x, y] = [0.754_877_666, 0.569_840_291].map(|step| {
                if is_piled {
                    0.0
                } else {
                    (f64::from(number) * step).fract() * 570.0
                }
            });
            format!("{x:.2},{y:.2},{}\n", 10 + number % 37)
        };

        let path = scratch(name);
        let rows: String = (0..30_000).map(row).collect();
        std::fs::write(&path, format!("x,y,dbh\n{rows}")).expect("the scratch folder is writable");
        command_ms(&["stats", &path, "--json"])
    };

    let piled_ms = summary_ms("piled.csv", 4);
    show("stats, 30,000 rows, 40 % at one position", piled_ms, "ms");
    at_most(
        "  against all apart",
        piled_ms / summary_ms("apart.csv", 0),
        "times",
        2.0,
    );
}

/// The project of a large thinning names every felled tree.
fn project() {
    let path = scratch("thinned.standwalk");
    let survey = stand(100_000);
    let thin = [
        "thin", &survey, "--method", "below", "--remove", "20", "-o", &path,
    ];
    show("thin 100,000 trees to a project", command_ms(&thin), "ms");
    show(
        "  stats on that project",
        command_ms(&["stats", &path, "--json"]),
        "ms",
    );
}

/// In megabytes, where the system tells.
fn peak_memory_mb(arguments: &[&str]) -> Option<f64> {
    let timed = [&["-f", "%M", PROGRAM], arguments].concat();
    let (_, said) = std::path::Path::new(TIME)
        .exists()
        .then(|| run(TIME, &timed))?;
    Some(said.lines().last()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The stands are mapped and have no earlier visit, so each command also grows them on a poor and on a rich site.
fn growth() {
    let grow_ms =
        |trees: usize, years: &str| command_ms(&["grow", &stand(trees), "--years", years]);
    at_most(
        "grow 1,000 trees for 100 years",
        grow_ms(1000, "100"),
        "ms",
        200.0,
    );

    let [small_ms, large_ms] = [10_000, 100_000].map(|trees| grow_ms(trees, "50"));
    at_most("grow 100,000 trees for 50 years", large_ms, "ms", 10_000.0);
    at_most("  against 10,000", large_ms / small_ms, "times", 13.0);
    if let Some(megabytes) = peak_memory_mb(&["grow", &stand(100_000), "--years", "50"]) {
        at_most("  peak memory", megabytes, "MB", 1000.0);
    }
}

/// A synthetic inventory of unmapped plots, each with 30 trees of three species, a third of them with a height.
fn inventory(plots: usize) -> String {
    let mut text = String::from("plot,tree,species,dbh_cm,height_m\n");
    for (plot, tree) in (1..=plots).flat_map(|plot| (1..=30).map(move |tree| (plot, tree))) {
        let species = ["spruce", "beech", "Scots pine"][(plot + tree / 4) % 3];
        let dbh_cm = 12.0 + (plot % 13) as f64 + ((plot * 31 + tree * 17) % 190) as f64 / 10.0;
        let height_m = (tree % 3 == 0).then(|| format!("{:.1}", 4.0 * dbh_cm.sqrt()));
        text += &format!(
            "{plot},{tree},{species},{dbh_cm:.1},{}\n",
            height_m.unwrap_or_default()
        );
    }
    let path = scratch(&format!("inventory-{plots}.csv"));
    std::fs::write(&path, text).expect("the scratch folder takes a file");
    path
}

fn cruise() {
    let inventories = [1000, 10_000].map(inventory);
    let growing = ["--years", "50", "--thin", "10/20:below:25"];
    for (what, options, limit_ms) in [
        ("compile", &[][..], 3000.0),
        ("grow for 50 years", &growing, 60_000.0),
    ] {
        let time =
            |path: &String| command_ms(&[&["cruise", path, "--area", "500"], options].concat());
        let [small_ms, large_ms] = inventories.each_ref().map(time);
        at_most(
            &format!("cruise of 10,000 plots: {what}"),
            large_ms,
            "ms",
            limit_ms,
        );
        at_most("  against 1,000", large_ms / small_ms, "times", 13.0);
    }
}

fn planning() {
    let small = stand(500);
    let arguments = ["plan", &small, "--years", "80", "--json"];
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_standwalk"))
        .args(arguments)
        .output()
        .unwrap();
    let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let tried = found["plans_tried"].as_f64().unwrap();
    at_most(
        "plan 500 trees for 80 years, for each 500 plans",
        command_ms(&arguments) * 500.0 / tried,
        "ms",
        10_000.0,
    );

    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html").display().to_string();
    let arguments = [
        "report",
        &stand(2000),
        "--thin",
        "0:below:25",
        "--no-pictures",
        "-o",
        &page,
    ];
    at_most(
        "report on 2,000 trees, without pictures",
        command_ms(&arguments),
        "ms",
        2000.0,
    );
}

/// A tile of the size that the USGS delivers, with the stand in its middle.
fn terrain() {
    use tiff::{
        encoder::{Compression, TiffEncoder, colortype::Gray32Float},
        tags::Tag,
    };
    const SIDE: u32 = 10_000;

    let path = scratch("tile.tif");
    let write = || -> tiff::TiffResult<()> {
        let file = std::io::BufWriter::new(std::fs::File::create(&path)?);
        let mut encoder = TiffEncoder::new(file)?.with_compression(Compression::Lzw);
        let mut image = encoder.new_image::<Gray32Float>(SIDE, SIDE)?;
        let half = f64::from(SIDE) / 2.0;
        image
            .encoder()
            .write_tag(Tag::ModelPixelScaleTag, &[1.0, 1.0, 0.0][..])?;
        image.encoder().write_tag(
            Tag::ModelTiepointTag,
            &[0.0, 0.0, 0.0, -half, half, 0.0][..],
        )?;

        let height = |cell: u32| {
            500.0 + 40.0 * ((cell % SIDE) as f32 / 300.0).sin() + (cell / SIDE) as f32 * 0.013
        };
        image.write_data(&Vec::from_iter((0..SIDE * SIDE).map(height)))
    };
    write().expect("the scratch folder is writable");

    let command = ["stats", "fir-plot", "--terrain", &path];
    at_most(
        "stats on a tile of 10,000 cells a side",
        command_ms(&command),
        "ms",
        1000.0,
    );
    if let Some(megabytes) = peak_memory_mb(&command) {
        at_most("  peak memory", megabytes, "MB", 200.0);
    }
}

/// Ten million points on a square kilometre, as both the terrain and the overlay of a plot.
fn cloud() {
    let path = scratch("tile.laz");
    let mut writer = las::Writer::from_path(&path, las::Header::default())
        .expect("the scratch folder is writable");
    for number in 0..10_000_000_u32 {
        let [x, y] = [number % 3163, number / 3163].map(|step| f64::from(step) * 0.316 - 500.0);
        let is_ground = number.is_multiple_of(3);
        let point = las::Point {
            x,
            y,
            z: 500.0
                + 0.1 * x
                + if is_ground {
                    0.0
                } else {
                    f64::from(number % 23)
                },
            classification: las::point::Classification::new(if is_ground { 2 } else { 5 })
                .expect("both are classes"),
            ..Default::default()
        };
        writer.write_point(point).expect("the point fits");
    }
    drop(writer);

    let command = ["stats", "fir-plot", "--terrain", &path, "--cloud", &path];
    show(
        "stats on a cloud of 10,000,000 points",
        command_ms(&command),
        "ms",
    );
    if let Some(megabytes) = peak_memory_mb(&command) {
        show("  peak memory", megabytes, "MB");
    }
}

/// An unclassified airborne scan, at 10 points a square metre, of cones that stand 8 m apart on a slope.
fn write_scan(points: u32) -> String {
    const SPACING_M: f64 = 8.0;

    let path = scratch(&format!("scan-{points}.laz"));
    let mut writer = las::Writer::from_path(&path, las::Header::default())
        .expect("the scratch folder is writable");
    let across = points.isqrt();
    for number in 0..points {
        let [x, y] = [number % across, number / across].map(|step| f64::from(step) * 0.316);
        let [east, north] = [x, y].map(|m| m % SPACING_M - SPACING_M / 2.0);
        let from_stem_m = east.hypot(north);
        let is_in_crown = from_stem_m < 3.5 && !number.is_multiple_of(7);
        let height_m = if is_in_crown {
            22.0 - 3.0 * from_stem_m
        } else {
            0.0
        };
        let point = las::Point {
            x,
            y,
            z: 500.0 + 0.1 * x + height_m,
            ..Default::default()
        };
        writer.write_point(point).expect("the point fits");
    }
    path
}

fn scan() {
    let [small, large] = [1_000_000, 10_000_000].map(write_scan);
    let [small_ms, large_ms] = [&small, &large].map(|path| command_ms(&["stats", path]));
    at_most(
        "Find the trees in 10,000,000 points",
        large_ms,
        "ms",
        20_000.0,
    );
    at_most("  against 1,000,000", large_ms / small_ms, "times", 13.0);
    if let Some(megabytes) = peak_memory_mb(&["stats", &large]) {
        at_most("  peak memory", megabytes, "MB", 2000.0);
    }
}

/// Names on the command line choose among the parts.
fn main() {
    let parts: [(&str, fn()); 13] = [
        ("terrain", terrain),
        ("cloud", cloud),
        ("scan", scan),
        ("growth", growth),
        ("cruise", cruise),
        ("planning", planning),
        ("light", light),
        ("derivation", derivation),
        ("fitting", fitting),
        ("pruning", pruning),
        ("summary", summary),
        ("pile", summary_of_a_pile),
        ("project", project),
    ];
    let chosen = Vec::from_iter(
        std::env::args()
            .skip(1)
            .filter(|word| !word.starts_with('-')),
    );
    for (name, measure) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            measure();
        }
    }
}
